export type { LiveOptions } from './options';
export { type PushSockets, pushSockets } from './sockets';
export { type EventStreams, eventStreams } from './streams';
