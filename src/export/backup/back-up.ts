import { Header, Pax } from 'tar';
import type { Sql } from '../../db/connect.js';
import { PressgateError } from '../../errors.js';
import type { Watching } from '../../import/bulk-write.js';
import { liftLimits } from '../../import/long-transaction.js';
import type { Storage } from '../../storage/storage.js';
import type { Scope } from '../../store/scope.js';
import { writeWhole } from '../write-whole.js';
import { copyTarget, listTables, MANIFEST_NAME, type Manifest } from './manifest.js';

type Progress = (step: string, detail?: string) => void;

/** A tar entry states its size first, so a table is cut into parts that fit in memory. */
const PART_BYTES = 8_000_000;
const BLOCK = 512;

export const totalsOf = ({
  tables,
  files,
  createdAt,
}: Manifest): { rows: number; files: number; createdAt: string } => ({
  rows: tables.reduce((sum, { rows }) => sum + rows, 0),
  files,
  createdAt,
});

/**
 * Writes the database at one moment, and then every file, as a compressed tar archive. It holds rows rather than
 * PostgreSQL's own files, so any version of PostgreSQL can take it. A server may go on running.
 */
export function backUp(
  scope: Scope,
  file: string,
  { signal, onProgress }: Watching = {},
): Promise<ReturnType<typeof totalsOf>> {
  const { pool, storage } = scope.services;
  const progress: Progress = (step, detail) => {
    signal?.throwIfAborted();
    onProgress?.(step, detail);
  };
  return pool.begin('isolation level repeatable read read only', async (sql) => {
    await liftLimits(sql);
    const manifest = await startManifest(sql);
    async function* archive(): AsyncGenerator<Buffer> {
      yield* tableEntries(sql, manifest, progress);
      yield* fileEntries(storage, manifest, progress);
      const text = Buffer.from(JSON.stringify(manifest, null, 2));
      yield* entry(MANIFEST_NAME, text.length, [text]);
      yield Buffer.alloc(2 * BLOCK);
    }
    await writeWhole(file, archive(), { gzip: true });
    return totalsOf(manifest);
  });
}

async function startManifest(sql: Sql): Promise<Manifest> {
  const migrations = await sql<{ name: string }[]>`select name from migrations order by name`;
  const sequences = await sql<Manifest['sequences']>`
    select sequencename as name, last_value as value from pg_sequences where schemaname = current_schema() and last_value is not null`;
  // The queue's public view leaves the payload out.
  const jobs = await sql<Manifest['jobs']>`
    select job.task_identifier as task, stored.payload::text, job.run_at::text, job.key, job.max_attempts::int
    from graphile_worker.jobs job join graphile_worker._private_jobs stored using (id) where job.attempts < job.max_attempts order by id`;
  const names = migrations.map(({ name }) => name);
  return {
    format: 'pressgate-backup-1',
    createdAt: new Date().toISOString(),
    migrations: names,
    tables: [],
    sequences,
    jobs,
    files: 0,
  };
}

async function* tableEntries(sql: Sql, manifest: Manifest, progress: Progress): AsyncGenerator<Buffer> {
  for (const [place, found] of (await listTables(sql)).entries()) {
    const table = { ...found, parts: 0, rows: 0 };
    manifest.tables.push(table);
    let [chunks, size]: [Buffer[], number] = [[], 0];
    const part = (): AsyncGenerator<Buffer> =>
      entry(`database/${place}/${table.parts++}`, size, [Buffer.concat(chunks)]);
    for await (const chunk of (await sql
      .unsafe(`copy ${copyTarget(table)} to stdout`)
      .readable()) as AsyncIterable<Buffer>) {
      for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) table.rows++;
      chunks.push(chunk);
      if ((size += chunk.length) < PART_BYTES) continue;
      progress('Backing up', table.name);
      yield* part();
      [chunks, size] = [[], 0];
    }
    if (size > 0) yield* part();
  }
}

async function* fileEntries(storage: Storage, manifest: Manifest, progress: Progress): AsyncGenerator<Buffer> {
  for await (const { key, size, modified } of storage.list()) {
    progress('Backing up files', String(manifest.files));
    // Another process is still writing a hidden .part file, and one that is gone was removed since it was listed.
    const body = /(?:^|\/)\.[^/]*\.part$/.test(key) ? undefined : await storage.read(key);
    if (!body) continue;
    yield* entry(`uploads/${key}`, size, body, modified);
    manifest.files++;
  }
}

async function* entry(
  path: string,
  size: number,
  body: AsyncIterable<Buffer> | Buffer[],
  mtime = new Date(),
): AsyncGenerator<Buffer> {
  const header = new Header({ path, size, mtime, mode: 0o600, type: 'File' });
  const block = Buffer.alloc(BLOCK);
  const needsPax = header.encode(block);
  if (needsPax) yield new Pax({ path, size }).encode();
  yield block;
  let written = 0;
  for await (const chunk of body) {
    written += chunk.length;
    yield chunk;
  }
  if (written !== size)
    throw new PressgateError('CONFLICT', `${path} changed while it was being read. Run the backup again.`);
  yield Buffer.alloc((BLOCK - (size % BLOCK)) % BLOCK);
}
