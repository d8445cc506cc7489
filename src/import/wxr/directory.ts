import type { Sql } from '../../db/connect.js';
import type { WxrRecord } from '../../formats/wxr/vocabulary.js';
import { assignedIds, assignIds } from './assign-ids.js';
import { detached } from './fields.js';

/** An author or a term. Items name them by login or slug, and a file may declare them late, twice or never. */
export interface Entry {
  readonly key: string;
  /** What staged rows refer to it by until it has its ID: the stated ID, or else a negative number. */
  readonly handle: number;
  /** The ID that the file gives it, or 0. */
  statedId: number;
  /** Its declaration, or else its first mention. */
  record: WxrRecord;
  declared: boolean;
  id: number;
}

export interface Directory {
  readonly entries: ReadonlyMap<string, Entry>;
  declare(key: string, statedId: number, record: WxrRecord): void;
  /** Returns its handle. */
  mention(key: string, record: WxrRecord): number;
  /** Settles each entry's ID. `local` has the IDs of those that this installation knows, by key. */
  number(sql: Sql, local: ReadonlyMap<string, number>): Promise<void>;
}

export function createDirectory(kind: 'user' | 'term'): Directory {
  const entries = new Map<string, Entry>();
  const owners = new Map<number, string>();

  function enter(key: string, record: WxrRecord, handle: number): Entry {
    const entry = detached({ key, handle: handle || -(entries.size + 1), statedId: 0, record, declared: false, id: 0 });
    entries.set(entry.key, entry);
    return entry;
  }

  return {
    entries,
    declare(key, statedId, record) {
      if (entries.get(key)?.declared) return;
      const ownId = owners.has(statedId) ? 0 : statedId;
      const entry = entries.get(key) ?? enter(key, record, ownId);
      Object.assign(entry, { record: detached(record), declared: true, statedId, id: ownId });
      if (ownId) owners.set(ownId, entry.key);
    },
    mention: (key, record) => (entries.get(key) ?? enter(key, record, 0)).handle,
    async number(sql, local) {
      // One that had no ID at an earlier import keeps the one that it was given then.
      const earlier = await assignedIds(sql, kind, [...entries.keys()]);
      for (const entry of entries.values()) {
        const known = local.get(entry.key) ?? 0;
        entry.id = earlier.get(entry.key) ?? (entry.id || (owners.has(known) ? 0 : known));
      }
      const lacking = [...entries.values()].filter(({ id }) => id === 0);
      const highest = [...owners.keys()].reduce((one, other) => Math.max(one, other), 0);
      const fresh = await assignIds(
        sql,
        kind,
        lacking.map(({ key }) => key),
        highest,
      );
      for (const entry of lacking) entry.id = fresh.get(entry.key) ?? 0;
    },
  };
}

/** Turns the handles in a staged column into IDs. */
export async function replaceHandles(sql: Sql, { entries }: Directory, table: string, column: string): Promise<void> {
  const moved = [...entries.values()].filter(({ handle, id }) => handle !== id);
  if (moved.length === 0) return;
  await sql`
    update ${sql(table)} staged set ${sql(column)} = moved.id
    from unnest(${moved.map(({ handle }) => handle)}::bigint[], ${moved.map(({ id }) => id)}::bigint[]) as moved (handle, id)
    where staged.${sql(column)} = moved.handle`;
}
