import { type Registry, YangError, type YangPatch } from 'yang-ts';
import { cursorOf, hasMembers, type Members } from '#engine';
import { badOption } from '../setup/options';
import { messageOf, type Reader } from '../storage/databases/database';
import { fit } from '../storage/load';
import { BRANCH, changesBetween, pathsIn } from './changes';
import { convert } from './convert';
import { patchData } from './patch';
import {
  checkRegistry,
  type RewriteOptions,
  readData,
  requireStore,
  rewrite,
  type StoreOutcome,
  withDatabase,
} from './rewrite';

export interface MigrateOptions extends RewriteOptions {
  /** The new modules. */
  readonly registry: Registry;
  /** Gets the stored data as plain RFC 7951 JSON. It changes that, or gives other data, and may be async. */
  readonly script?: ((data: Record<string, unknown>) => unknown) | undefined;
  /** A YANG Patch, as an object or as JSON text. It is applied after the script. */
  readonly patch?: YangPatch | string | undefined;
  /** What becomes of the stored nodes that the new modules do not have. If omitted, they are an error. */
  readonly unknown?: 'error' | 'drop' | undefined;
}

const ADVICE =
  'Decide with a patch (--patch) or a script (--script). To remove the nodes that the modules do not have, add "--unknown drop".';

/** The data that the script leaves, as JSON would carry it. A 64-bit integer may be a bigint. */
async function runScript(script: NonNullable<MigrateOptions['script']>, data: Members): Promise<Members> {
  try {
    const result = (await script(data)) ?? data;
    if (!hasMembers(result)) throw new Error('Expected it to give an object, or nothing.');
    return JSON.parse(JSON.stringify(result, checkedValue));
  } catch (cause) {
    throw new YangError({ code: 'bad-migration', message: `The script failed: ${messageOf(cause)}`, cause });
  }
}

/** JSON would turn these into `null`, or into `{}`, without a word. */
function checkedValue(name: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`It set "${name}" to ${value}.`);
  if (value instanceof Map || value instanceof Set || value instanceof Promise)
    throw new Error(`It set "${name}" to a ${value.constructor.name}. Expected plain data.`);
  return typeof value === 'bigint' ? String(value) : value;
}

/** The default dialect reads `''` as no number and merges repeated entries, which here would be a loss of data. */
function checkNothingLost(given: Members, kept: Members, opening: string): void {
  const losses = changesBetween(given, kept).filter(({ removed, from }) => removed > 0 && from !== BRANCH);
  if (losses.length === 0) return;
  const lines = losses.map(({ path, removed, from }) => `\n  ${path}: ${removed} would be lost, such as ${from}.`);
  throw new YangError({ code: 'store-misfit', message: opening + lines.join('') });
}

/** Moves a store to new modules, in one commit or not at all. */
export async function migrateStore(options: MigrateOptions): Promise<StoreOutcome> {
  const { registry, script, patch, unknown = 'error' } = options;
  checkRegistry(registry);
  if (unknown !== 'error' && unknown !== 'drop') throw badOption('The option "unknown" must be "error" or "drop".');
  const root = cursorOf(registry.eval({}, { partial: true })).shape;
  return await withDatabase(options, async (database) => {
    const { location } = database;
    const opening = `The data in ${location} needs a decision to fit the modules, and was left as it is. ${ADVICE}`;
    async function plan(from: Reader): Promise<{ before: string; after: string }> {
      const { text: before } = await readData(from, location);
      const data = script ? await runScript(script, JSON.parse(before)) : JSON.parse(before);
      if (patch !== undefined) patchData(data, root, patch);
      // A node that the script or the patch has misspelt is an error still, since no report would name it.
      convert(data, { shape: root, path: [] }, unknown === 'drop' ? pathsIn(JSON.parse(before)) : new Set());
      const { text: after } = fit(registry, JSON.stringify(data), opening);
      checkNothingLost(data, JSON.parse(after), opening);
      return { before, after };
    }
    await requireStore(database);
    return await rewrite(database, plan, options.dryRun);
  });
}
