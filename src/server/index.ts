export type { Access, ListenOptions, ServerOptions } from './options';
export { createServer, type Server } from './server';
