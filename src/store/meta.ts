import { idList } from '../db/connect.js';
import type { MetaRow, OwnerKind } from '../db/rows.js';
import { decodeStored, type PhpValue } from '../formats/php.js';
import { manyEach, type Loader } from './loader.js';
import { defineSharedLoader } from './shared-loader.js';
import type { Scope } from './scope.js';
import type { Writer } from './write.js';

/** All the meta of one post, term, comment or user. A key may have several values; the oldest counts. */
export interface Meta<Row = MetaRow> {
  readonly rows: readonly Row[];
  text(key: string): string | undefined;
  /** The value with its PHP serialization undone. */
  value(key: string): PhpValue | undefined;
  all(key: string): string[];
}

export function metaOf<Row extends Pick<MetaRow, 'key' | 'value'>>(rows: readonly Row[]): Meta<Row> {
  function text(key: string): string | undefined {
    const row = rows.find((candidate) => candidate.key === key);
    return row && (row.value ?? '');
  }
  return {
    rows,
    text,
    value(key) {
      const stored = text(key);
      return stored === undefined ? undefined : decodeStored(stored);
    },
    all: (key) => rows.filter((row) => row.key === key).map((row) => row.value ?? ''),
  };
}

export const metaTable = (kind: OwnerKind): string => `${kind}_meta`;

function metaLoader(kind: OwnerKind): Loader<number, Meta> {
  return defineSharedLoader(async ({ sql }, ids: readonly number[]) => {
    const rows = await sql<MetaRow[]>`
      select id, owner_id, key, value from ${sql(metaTable(kind))} where owner_id = any(${idList(sql, ids)}) order by id`;
    return manyEach(ids, rows, (row) => row.ownerId).map(metaOf);
  });
}

const LOADERS = {
  post: metaLoader('post'),
  term: metaLoader('term'),
  comment: metaLoader('comment'),
  user: metaLoader('user'),
};

/** Batched. It does not ask who is looking. */
export const loadMeta = (scope: Scope, kind: OwnerKind, ownerId: number): Promise<Meta> =>
  LOADERS[kind](scope, ownerId);

/** Gives each key this one value, or removes the key for null. Undefined leaves it alone. */
export async function setMeta(
  tx: Writer,
  kind: OwnerKind,
  ownerId: number,
  entries: Readonly<Record<string, string | null | undefined>>,
): Promise<void> {
  const { sql } = tx;
  const table = sql(metaTable(kind));
  const given = Object.entries(entries).filter(([, value]) => value !== undefined);
  if (given.length === 0) return;
  // Without this lock, two writers would both find the key missing and both add it.
  await sql`select from ${sql(`${kind}s`)} where id = ${ownerId} for no key update`;
  await sql`
    with given (key, value) as (
      select * from unnest(${given.map(([key]) => key)}::text[], ${given.map(([, value]) => value ?? null)}::text[])
    ), kept as (
      select min(m.id) as id, key, given.value from ${table} m join given using (key)
      where m.owner_id = ${ownerId} and given.value is not null group by key, given.value
    ), removed as (
      delete from ${table} where owner_id = ${ownerId} and key in (select key from given) and id not in (select id from kept)
    ), updated as (
      update ${table} m set value = kept.value from kept where m.id = kept.id and m.value is distinct from kept.value
    )
    insert into ${table} (owner_id, key, value)
    select ${ownerId}, key, value from given where value is not null and key not in (select key from kept)`;
  tx.record({ kind, id: ownerId, action: 'updated' });
}

/** Adds a value beside those that the key already has. */
export async function addMeta(tx: Writer, kind: OwnerKind, ownerId: number, key: string, value: string): Promise<void> {
  await tx.sql`insert into ${tx.sql(metaTable(kind))} (owner_id, key, value) values (${ownerId}, ${key}, ${value})`;
  tx.record({ kind, id: ownerId, action: 'updated' });
}

/** Removes one of a key's values, and keeps the others. */
export async function removeMetaValue(
  tx: Writer,
  kind: OwnerKind,
  ownerId: number,
  key: string,
  value: string,
): Promise<void> {
  await tx.sql`delete from ${tx.sql(metaTable(kind))} where owner_id = ${ownerId} and key = ${key} and value = ${value}`;
  tx.record({ kind, id: ownerId, action: 'updated' });
}
