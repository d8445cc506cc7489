import type { Fragment, Sql } from '../../db/connect.js';
import type { MetaRow, OwnerKind } from '../../db/rows.js';
import { scanHolder } from '../../references/scan-holder.js';
import { mapInTurns } from '../../store/in-lanes.js';
import { manyEach } from '../../store/loader.js';
import { metaTable } from '../../store/meta.js';
import { heldBy, type ReferenceRow } from './reference-rows.js';

/** A row with its `SCANNED_COLUMNS`. Every text in it is scanned. */
export type Holder = { id: number; postId?: number } & Record<string, string>;
export type ScannedMeta = Omit<MetaRow, 'id'>;

// An attachment's title is often the name of its file, which is no use of a namesake.
export const SCANNED_COLUMNS: Readonly<Record<OwnerKind, string>> = {
  post: `case type when 'revision' then parent_id else id end as post_id, content, excerpt, content_filtered,
    case type when 'attachment' then '' else title end as title`,
  term: 'description',
  comment: 'content, author_url',
  user: 'url',
};

const TEXT_BYTES: Readonly<Record<OwnerKind, string>> = {
  post: 'octet_length(content) + octet_length(excerpt) + octet_length(content_filtered) + octet_length(title)',
  term: 'octet_length(description)',
  comment: 'octet_length(content) + octet_length(author_url)',
  user: 'octet_length(url)',
};

/** The size of each row that `scanOwners` reads, by its owner. `prefix` names copies of our tables. */
export const scannedSizes = (sql: Sql, kind: OwnerKind, prefix = ''): Fragment => sql`
  select id, ${sql.unsafe(TEXT_BYTES[kind])} from ${sql(`${prefix}${kind}s`)}
  union all select owner_id, octet_length(value) from ${sql(prefix + metaTable(kind))}`;

/** Scans the posts, terms, comments or users that `which` selects, with their meta. */
export async function scanOwners(sql: Sql, kind: OwnerKind, which: Fragment): Promise<ReferenceRow[]> {
  const holders = await sql<Holder[]>`select id, ${sql.unsafe(SCANNED_COLUMNS[kind])} from ${sql(`${kind}s`)} ${which}`;
  const ids = holders.map((holder) => holder.id);
  if (ids.length === 0) return [];
  const meta = await sql<ScannedMeta[]>`
    select owner_id, key, value from ${sql(metaTable(kind))} where owner_id = any(${ids}::bigint[]) order by id`;
  return scanHolders(kind, holders, meta);
}

/** Meta of any other owner, such as a post that is gone, is passed over. */
export async function scanHolders(
  kind: OwnerKind,
  holders: readonly Holder[],
  meta: readonly ScannedMeta[],
): Promise<ReferenceRow[]> {
  const values = manyEach(
    holders.map(({ id }) => id),
    meta,
    (row) => row.ownerId,
  );
  const references = await mapInTurns(holders, ({ id, postId, ...texts }, index) =>
    scanHolder({ postId, texts, values: values[index] ?? [] }).map((reference) => heldBy(reference, kind, id, '')),
  );
  return references.flat();
}

export async function scanOptions(sql: Sql, which: Fragment): Promise<{ names: string[]; references: ReferenceRow[] }> {
  const options = await sql<{ key: string; value: string }[]>`select name as key, value from options ${which}`;
  const references = options.flatMap((option) =>
    scanHolder({ texts: {}, values: [option] }).map((reference) => heldBy(reference, 'option', 0, option.key)),
  );
  return { names: options.map((option) => option.key), references };
}
