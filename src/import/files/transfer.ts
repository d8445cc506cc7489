import { createHash } from 'node:crypto';
import fs from 'node:fs';
import pLimit from 'p-limit';
import type { Sql } from '../../db/connect.js';
import type { Storage } from '../../storage/storage.js';
import type { LocalEdit } from '../merge/merge-again.js';
import type { Work } from '../source.js';
import { removePendingFiles } from './pending-files.js';

/** A file on this machine that belongs in the storage. */
export interface OfferedFile {
  readonly key: string;
  readonly path: string;
  readonly size: number;
  /** Starts with its size, and changes whenever its bytes may have. */
  readonly version: string;
}

export interface FileCounts {
  copied: number;
  replaced: number;
  unchanged: number;
  /** Among those copied. */
  downloaded: number;
  bytes: number;
}

/**
 * Brings files in with an import. New ones are copied before its commit, so that no reader meets an attachment
 * without them, and noted as pending so that they can be taken back. Others are replaced only after it.
 */
export interface Transfer {
  readonly counts: FileCounts;
  readonly localEdits: LocalEdit[];
  offer(files: readonly OfferedFile[]): Promise<void>;
  /** Those of the keys that are not in the storage, and were not deleted here either. */
  lacking(keys: readonly string[]): Promise<string[]>;
  /** Call it last in the transaction. */
  keep(): Promise<void>;
  /** Call it after the commit. */
  finish(): Promise<void>;
}

interface TransferOptions {
  /** The storage holds the files of a site that is being replaced. */
  readonly replacing: boolean;
  readonly overwrite: boolean;
  /** False for files that are not the source site's, so that a later import does not take them for its own. */
  readonly remember?: boolean;
}

const AT_ONCE = 8;

export async function startTransfer(
  run: Work,
  { replacing, overwrite, remember = true }: TransferOptions,
): Promise<Transfer> {
  const { sql, services } = run.tx;
  const { storage, pool } = services;
  const limit = pLimit(AT_ONCE);
  const counts: FileCounts = { copied: 0, replaced: 0, unchanged: 0, downloaded: 0, bytes: 0 };
  const localEdits: LocalEdit[] = [];
  const replacements: OfferedFile[] = [];
  const outgoing = new Set<string>();
  await removePendingFiles(pool, storage);
  if (replacing) for await (const { key } of storage.list()) outgoing.add(key);

  async function put({ key, path, size }: OfferedFile): Promise<void> {
    await storage.put(key, { open: async () => (await openOffered(path)).createReadStream(), size });
    counts.bytes += size;
  }

  async function versionsOf(keys: readonly string[]): Promise<Map<string, string>> {
    const rows = await sql<
      { key: string; version: string }[]
    >`select key, version from imported_files where key = any(${keys}::text[])`;
    return new Map(replacing ? [] : rows.map(({ key, version }) => [key, version]));
  }

  async function decide(file: OfferedFile, known: string | undefined): Promise<'copy' | 'note' | 'leave'> {
    // A file that came before and is gone was deleted here, on purpose.
    const stored = known === file.version && !overwrite ? undefined : await storage.stat(file.key);
    if (!stored && (known === undefined || overwrite)) return 'copy';
    if (!stored || (stored.size === file.size && (await sameBytes(storage, file)))) {
      counts.unchanged++;
      return stored ? 'note' : 'leave';
    }
    const isLocal = !replacing && Number.parseInt(known ?? '') !== stored.size;
    if (isLocal)
      localEdits.push({ kind: 'file', id: file.key, parts: [], outcome: overwrite ? 'overwritten' : 'kept' });
    if (!isLocal || overwrite) replacements.push(file);
    return 'leave';
  }

  return {
    counts,
    localEdits,
    async lacking(keys) {
      const known = await versionsOf(overwrite ? [] : keys);
      const isLacking = async (key: string): Promise<boolean> =>
        outgoing.has(key) || !(known.has(key) || (await storage.stat(key)));
      const answers = await allDone(keys.map((key) => limit(isLacking, key)));
      return keys.filter((_, index) => answers[index]);
    },
    async offer(files) {
      const known = await versionsOf(files.map(({ key }) => key));
      const decisions = await allDone(files.map((file) => limit(() => decide(file, known.get(file.key)))));
      const fresh = files.filter((_, index) => decisions[index] === 'copy');
      for (const { key } of files) outgoing.delete(key);
      await note(
        sql,
        files.filter((_, index) => decisions[index] === 'note'),
        false,
      );
      await note(pool, fresh, true);
      const copy = async (file: OfferedFile): Promise<void> => {
        run.progress('Copying files', String(counts.copied++));
        await put(file);
      };
      await allDone(fresh.map((file) => limit(copy, file)));
    },
    async keep() {
      await sql`update imported_files set pending = false where pending`;
      await sql`delete from imported_files where key = any(${[...outgoing]}::text[])`;
      counts.replaced = replacements.length;
    },
    async finish() {
      for (const file of replacements) await put(file).then(() => note(pool, remember ? [file] : [], false));
      for (const key of outgoing) await storage.remove(key);
    },
  };
}

async function note(sql: Sql, files: readonly OfferedFile[], pending: boolean): Promise<void> {
  if (files.length === 0) return;
  await sql`
    insert into imported_files (key, version, pending, was_missing)
    select *, ${pending}::boolean, exists (select from attachment_files where path = key collate "C")
    from unnest(${files.map(({ key }) => key)}::text[], ${files.map(({ version }) => version)}::text[]) as file (key, version)
    on conflict (key) do update set version = excluded.version, pending = excluded.pending, was_missing = excluded.was_missing`;
}

const openOffered = (path: string): Promise<fs.promises.FileHandle> =>
  fs.promises.open(path, fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW);

async function sameBytes(storage: Storage, { key, path }: OfferedFile): Promise<boolean> {
  async function digest(chunks: AsyncIterable<Buffer> | undefined): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of chunks ?? []) hash.update(chunk);
    return hash.digest('hex');
  }
  return (await digest(await storage.read(key))) === (await digest((await openOffered(path)).createReadStream()));
}

/** Unlike Promise.all, it leaves nothing running behind a failure, which would write after the clean-up. */
export async function allDone<Result>(tasks: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}
