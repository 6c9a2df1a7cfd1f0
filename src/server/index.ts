export { createServer, type Server } from './server';
export type { Access, ListenOptions, ServerOptions } from './setup/options';
