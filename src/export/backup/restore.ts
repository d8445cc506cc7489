import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { extract } from 'tar';
import type { Sql } from '../../db/connect.js';
import { badInput, messageOf, PressgateError, systemCode } from '../../errors.js';
import { bulkWrite, tidyTables, type Watching } from '../../import/bulk-write.js';
import { copyFolder } from '../../import/files/copy-folder.js';
import { startTransfer, type Transfer } from '../../import/files/transfer.js';
import { analyzeContent, rebuildDerived } from '../../import/merge/derive.js';
import type { Work } from '../../import/source.js';
import { readInstallation } from '../../store/installation.js';
import type { Scope } from '../../store/scope.js';
import { totalsOf } from './back-up.js';
import { copyTarget, listTables, MANIFEST_NAME, manifestSchema, type Manifest } from './manifest.js';

export interface RestoreOptions extends Watching {
  /** Replaces a site that is here. */
  readonly force?: boolean;
}

/** Makes this installation what it was at a backup. The archive is unpacked and checked before anything changes. */
export async function restore(
  scope: Scope,
  file: string,
  options: RestoreOptions = {},
): Promise<ReturnType<typeof totalsOf>> {
  await requireFile(file);
  if (!options.force) await refuseToReplace(scope.sql);
  await fs.promises.mkdir(scope.config.dataDir, { recursive: true });
  const folder = await fs.promises.mkdtemp(path.join(scope.config.dataDir, 'restore-'));
  try {
    options.onProgress?.('Unpacking');
    const manifest = await unpack(file, folder, options.signal);
    const transfer = await bulkWrite(scope, options, (work) => replaceAll(work, manifest, folder));
    await transfer.finish();
    await tidyTables(scope);
    return totalsOf(manifest);
  } finally {
    await fs.promises.rm(folder, { recursive: true, force: true });
  }
}

async function requireFile(file: string): Promise<void> {
  const found = await fs.promises.stat(file).catch((error: unknown) => {
    throw systemCode(error) === 'ENOENT' ? badInput(`There is no file ${file}.`) : error;
  });
  if (found.isDirectory()) throw badInput(`${file} is a folder. Give the archive that "pressgate backup" made.`);
}

async function refuseToReplace(sql: Sql): Promise<void> {
  const hasSite = (await sql`select from posts union all select from users limit 1`).length > 0;
  if (hasSite && !(await readInstallation<boolean>(sql, 'demo')))
    throw new PressgateError(
      'CONFLICT',
      'This installation holds a site, which a restore would replace. Back it up, and add --force.',
    );
}

async function unpack(file: string, folder: string, signal: AbortSignal | undefined): Promise<Manifest> {
  await fs.promises.mkdir(path.join(folder, 'uploads'));
  const filter = (_: string, entry: object): boolean => 'type' in entry && entry.type === 'File';
  // The synchronous kind leaves no write under way after a failure, when the folder is removed.
  const files = extract({ cwd: folder, sync: true, strict: true, preserveOwner: false, filter });
  let failure: Error | undefined;
  files.on('error', (error: Error) => (failure ??= error));
  async function feed(chunks: AsyncIterable<Buffer>): Promise<void> {
    for await (const chunk of chunks) {
      files.write(chunk);
      if (failure) throw failure;
    }
    files.end();
    if (failure) throw failure;
  }
  try {
    // The checksum at the end of the gzip stream covers every byte.
    await pipeline(fs.createReadStream(file), createGunzip({ chunkSize: 1 << 18 }), feed, { signal });
  } catch (error) {
    signal?.throwIfAborted();
    // When the last stage fails, the pipeline may report only that the earlier ones were aborted.
    const cause = failure ?? error;
    if (['ENOSPC', 'EDQUOT'].includes(systemCode(cause) ?? ''))
      throw new PressgateError(
        'UNAVAILABLE',
        `The disk that holds ${path.dirname(folder)} has no room to unpack ${file}, so nothing has changed. Free some space and try again.`,
      );
    throw badInput(`Cannot unpack ${file}: ${messageOf(cause)}. Is it a whole Pressgate backup?`);
  }
  try {
    return manifestSchema.parse(JSON.parse(await fs.promises.readFile(path.join(folder, MANIFEST_NAME), 'utf8')));
  } catch {
    throw badInput(`${file} has no manifest that this version can read, so it is not a whole Pressgate backup.`);
  }
}

async function replaceAll(work: Work, manifest: Manifest, folder: string): Promise<Transfer> {
  const { sql } = work.tx;
  const tables = await listTables(sql);
  const migrations = (await sql<{ name: string }[]>`select name from migrations`).map(({ name }) => name);
  const newer = manifest.migrations.find((name) => !migrations.includes(name));
  if (newer)
    throw badInput(
      `The backup was made by a newer Pressgate (it has migration ${newer}). Upgrade Pressgate to restore it.`,
    );
  const unknown = manifest.tables.find(({ name, rows }) => rows > 0 && !tables.some((table) => table.name === name));
  if (unknown)
    throw badInput(
      `The backup has the table ${unknown.name}, which this installation lacks. Set up the plugin that makes it first.`,
    );

  const transfer = await startTransfer(work, { replacing: true, overwrite: true, remember: false });
  await copyFolder(work, transfer, path.join(folder, 'uploads'), { hiddenToo: true });
  await transfer.keep();
  for (const { name } of tables) await sql`lock table ${sql(name)} in exclusive mode`;
  for (const { name } of tables.toReversed()) await sql`delete from ${sql(name)}`;
  for (const [place, table] of manifest.tables.entries()) {
    if (table.rows === 0) continue;
    work.progress('Restoring', table.name);
    await pipeline(
      partsOf(path.join(folder, 'database', String(place)), table.parts),
      await sql.unsafe(`copy ${copyTarget(table)} from stdin`).writable(),
    );
  }
  await restoreCounters(sql, manifest);
  if (migrations.length > manifest.migrations.length) await rebuildDerived(work);
  else await analyzeContent(sql);
  work.tx.record({ kind: 'site' });
  return transfer;
}

async function* partsOf(folder: string, count: number): AsyncGenerator<Buffer> {
  for (let part = 0; part < count; part++) yield await fs.promises.readFile(path.join(folder, String(part)));
}

async function restoreCounters(sql: Sql, { sequences, jobs }: Manifest): Promise<void> {
  // A rollback does not undo setval, so a sequence only ever moves up.
  for (const { name, value } of sequences)
    await sql`
      select setval(quote_ident(sequencename), greatest(last_value, ${value}::bigint)) from pg_sequences
      where schemaname = current_schema() and sequencename = ${name}`;
  await sql`select from graphile_worker.complete_jobs(array(select id from graphile_worker.jobs))`;
  for (const { task, payload, runAt, key, maxAttempts } of jobs)
    await sql`
      select from graphile_worker.add_job(${task}::text, ${payload}::text::json,
        run_at => ${runAt}::text::timestamptz, job_key => ${key}::text, max_attempts => ${maxAttempts}::int)`;
}
