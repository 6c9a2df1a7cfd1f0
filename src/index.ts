import Yang from './library';
import { installNode } from './node/index';

installNode();

export * from './library';
export default Yang;
