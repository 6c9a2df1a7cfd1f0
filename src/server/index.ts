export { createServer, type Server } from './server';
export type { Access, ListenOptions, ServerOptions } from './setup/options';
export type { Account, Credentials, User } from './setup/user';
export { type BackupOptions, backupStore, type ExportOptions, exportStore } from './upkeep/backup';
export type { StoreChange } from './upkeep/changes';
export { type ImportOptions, importStore } from './upkeep/import';
export { type MigrateOptions, migrateStore } from './upkeep/migrate';
export type { StoreOptions, StoreOutcome } from './upkeep/rewrite';
export { hashPassword } from './users/passwords';
