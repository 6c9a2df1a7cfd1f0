import type * as Ssh2 from 'ssh2';
import { requirePeer } from '../../../front/peers';

export const loadSsh2 = (): typeof Ssh2 => requirePeer<typeof Ssh2>('ssh2', '1');
