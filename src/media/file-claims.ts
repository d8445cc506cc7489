import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import type { Sql } from '../db/connect.js';
import { isFileNameTaken, takenNamesLike } from '../deletion/file-lookups.js';
import { PressgateError } from '../errors.js';
import { fileFamily } from '../references/file-family.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';

export interface NewFile {
  readonly key: string;
  /** Its bytes, or a path on this machine. */
  readonly content: Buffer | { readonly path: string; readonly size: number };
}

/** The keys that attachments, deleted ones and writes in flight have, among those that resemble one. */
export type NamesLike = (key: string) => Promise<string[]>;

/**
 * Stores files, and then commits the write that gives them an owner. `plan` names them while no other plan does.
 * Their keys are noted first, outside the write, so that after a failure or a crash they can be found and removed.
 */
export async function writeWithFiles<Plan extends { readonly files: readonly NewFile[] }, Result>(
  scope: Scope,
  plan: (namesLike: NamesLike) => Promise<Plan>,
  commit: (tx: Writer, plan: Plan) => Promise<Result>,
): Promise<Result> {
  const claim = randomUUID();
  const planned = await claimNames(scope, claim, plan);
  try {
    await storeAll(scope, planned.files);
    return await write(scope, async (tx) => {
      const held = await tx.sql`delete from file_claims where claim = ${claim} returning path`;
      if (held.length !== planned.files.length) {
        throw new PressgateError('CONFLICT', 'Storing the files took so long that they were given up. Try again.');
      }
      return commit(tx, planned);
    });
  } catch (error) {
    await releaseClaim(scope, claim).catch((err: unknown) =>
      scope.log.warn({ err }, 'The files of a failed write are left for the sweep'),
    );
    throw error;
  }
}

async function claimNames<Plan extends { readonly files: readonly NewFile[] }>(
  scope: Scope,
  claim: string,
  plan: (namesLike: NamesLike) => Promise<Plan>,
): Promise<Plan> {
  const { planned } = await scope.services.pool.begin(async (sql) => {
    await lockNames(sql);
    const planned = await plan(async (key) => {
      // Claims first: a commit moves a name from them to the attachments, and it must be seen in one or the other.
      const claimed = await sql<{ path: string }[]>`select path from file_claims where family = ${fileFamily(key)}`;
      return [...claimed.map(({ path }) => path), ...(await takenNamesLike({ ...scope, sql }, key))];
    });
    const keys = planned.files.map(({ key }) => key);
    await sql`
      insert into file_claims (claim, path, family)
      select ${claim}::uuid, * from unnest(${keys}::text[], ${keys.map(fileFamily)}::text[])`;
    return { planned };
  });
  return planned;
}

async function lockNames(sql: Sql): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:file-names'), 0)`;
}

async function storeAll({ services: { storage } }: Scope, files: readonly NewFile[]): Promise<void> {
  // Every one is waited for, or a slow one could land after the clean-up.
  const results = await Promise.allSettled(
    files.map(({ key, content }) =>
      storage.put(
        key,
        'path' in content ? { open: () => fs.createReadStream(content.path), size: content.size } : content,
      ),
    ),
  );
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

/** Removes a claim's files, except those that an attachment or another claim has too. */
async function releaseClaim(scope: Scope, claim: string): Promise<void> {
  await scope.services.pool.begin(async (sql) => {
    const files = await sql<{ path: string; isShared: boolean }[]>`
      delete from file_claims mine where claim = ${claim}
      returning path, exists (select from file_claims where path = mine.path and claim <> mine.claim) as is_shared`;
    for (const { path, isShared } of files) {
      if (!isShared && !(await isFileNameTaken({ ...scope, sql }, path))) await scope.services.storage.remove(path);
    }
  });
}

/** Cleans up after processes that died between storing files and committing. */
export async function releaseStaleClaims(scope: Scope): Promise<void> {
  const stale = await scope.services.pool<{ claim: string }[]>`
    select distinct claim from file_claims where claimed_at < now() - interval '1 hour'`;
  for (const { claim } of stale) await releaseClaim(scope, claim);
}
