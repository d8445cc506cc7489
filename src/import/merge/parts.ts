import type { Sql } from '../../db/connect.js';
import { STAGED, type StagedName } from '../staged-tables.js';

/** One of our tables, seen as the parts that an import compares and replaces one by one. */
export interface PartTable {
  readonly table: string;
  /** What its parts belong to. */
  readonly kind: 'post' | 'term' | 'comment' | 'user' | 'option' | 'attribute';
  /** SQL for the ID of the thing that the row `r` belongs to. */
  readonly id: string;
  /** SQL for the name of the part that the row `r` belongs to. A thing's own row has the empty name. */
  readonly part: string;
  readonly columns: readonly string[];
  /** The columns whose change is a change. */
  readonly compared: readonly string[];
  /** For a part of several rows: their order, in the staging table and in ours. */
  readonly order?: { readonly staged: string; readonly local: string };
  /** A unique column that takes a new number if the source has none, or if a local row has the source's. */
  readonly renumbered?: string;
  /** SQL for columns that a trigger would otherwise fill, row by row and more slowly, and the join that gives them. */
  readonly supplied?: { readonly values: Readonly<Record<string, string>>; readonly join: string };
}

const DERIVED = ['comment_count', 'count'];
const TERM_COLUMNS = 'id term_taxonomy_id taxonomy name slug description parent_id term_group count'.split(' ');
const columnsOf = (name: StagedName): string[] => STAGED[name].columns.map((column) => column.name);

function things(kind: PartTable['kind'], columns: string[]): PartTable {
  const compared = columns.filter((column) => !DERIVED.includes(column));
  return { table: `${kind}s`, kind, id: 'r.id', part: "''", columns, compared };
}

const meta = (kind: 'post' | 'term' | 'comment' | 'user'): PartTable => ({
  table: `${kind}_meta`,
  kind,
  id: 'r.owner_id',
  part: "'meta:' || r.key",
  columns: columnsOf('post_meta'),
  compared: ['value'],
  order: { staged: 'r.id, r.rank', local: 'r.id' },
  renumbered: 'id',
});

export const POSTS = things('post', columnsOf('posts'));
export const POST_META = meta('post');

const NAMED = { id: '0', part: 'r.name' };

export const PART_TABLES: readonly PartTable[] = [
  { ...NAMED, table: 'options', kind: 'option', columns: ['name', 'value', 'autoload'], compared: ['value'] },
  {
    ...NAMED,
    table: 'product_attributes',
    kind: 'attribute',
    columns: columnsOf('product_attributes'),
    compared: ['label', 'type', 'order_by', 'public::int'],
    renumbered: 'id',
  },
  things('user', columnsOf('users')),
  meta('user'),
  { ...things('term', TERM_COLUMNS), renumbered: 'term_taxonomy_id' },
  meta('term'),
  POSTS,
  POST_META,
  {
    table: 'post_terms',
    kind: 'post',
    id: 'r.post_id',
    part: "'terms'",
    columns: ['post_id', 'term_id', 'term_order'],
    compared: ['term_id', 'term_order'],
    order: { staged: 'r.term_id', local: 'r.term_id' },
    supplied: { values: { post_date: 'posts.date' }, join: 'left join posts on posts.id = r.post_id' },
  },
  things('comment', columnsOf('comments')),
  meta('comment'),
];

/** Holds up writers until the commit. Readers go on, and see the old state until then. */
export async function lockContent(sql: Sql): Promise<void> {
  await sql.unsafe(`lock table ${PART_TABLES.map(({ table }) => table).join(', ')} in exclusive mode`);
}

/** SQL that gives `kind, id, part, hash` for each part of the staged site. */
export const stagedPartsSql = (tables = PART_TABLES): string =>
  hashesSql(tables, 'staged', ({ table }) => `staged_${table} r`);

/** The same for the local things that the table `list` names. */
export const localPartsSql = (list: string): string =>
  hashesSql(
    PART_TABLES,
    'local',
    ({ table, kind, id }) => `${table} r join ${list} on ${list}.kind = '${kind}' and ${list}.id = ${id}`,
  );

/** The hashes are those of hash partitioning, which stay the same across versions and take half the time of MD5. */
function hashesSql(tables: readonly PartTable[], side: 'staged' | 'local', from: (table: PartTable) => string): string {
  const selects = tables.map((table) => {
    const { kind, id, part, compared, order } = table;
    const row = `hash_record_extended(row(${compared.map((column) => `r.${column}`).join(', ')}), 0)`;
    const hash = order ? `hash_array_extended(array_agg(${row} order by ${order[side]}), 0)` : row;
    return `select '${kind}' as kind, ${id}::bigint as id, (${part})::text collate "C" as part, ${hash} as hash from ${from(table)} ${order ? 'group by 2, 3' : ''}`;
  });
  return selects.join(' union all ');
}

/** SQL that copies the staged rows for which a condition on `r` holds into our table. */
export function insertSql(part: PartTable, condition: string): string {
  const { table, order, renumbered } = part;
  const isTaken = (column: string): string => `exists (select from ${table} other where other.${column} = r.${column})`;
  const ordering = order && renumbered ? `order by ${order.staged}` : '';
  return `${copySql(part, `staged_${table}`, isTaken)} where ${condition} ${ordering}`;
}

/** The same for all rows, into an empty table. Only those that get their numbers here have to come in order. */
export function insertAllSql(part: PartTable): string {
  const { table, order, renumbered } = part;
  const staged = `select * from staged_${table}`;
  const rows =
    order && renumbered
      ? `${staged} where ${renumbered} is not null union all (${staged} where ${renumbered} is null order by rank)`
      : staged;
  return copySql(part, `(${rows})`, () => 'false');
}

/**
 * A `with` clause that stores and remembers the staged rows of the things from `$1` to `$2`. `batch` has those rows, in the
 * order in which the ones without a number get theirs.
 */
export function storeRangeSql(part: PartTable): string {
  const { table, id, columns, order } = part;
  // With `|| ''`, content that is stored out of line is fetched once and not for each use.
  const fetched = columns.map((column) => (column === 'content' ? `content || '' as content` : column));
  return `
    with batch as materialized (
      select rank, ${fetched.join(', ')} from staged_${table} r where ${id} between $1 and $2
      ${order ? `order by ${id}, ${order.staged}` : ''}
    ), stored as (${copySql(part, 'batch', () => 'false')}
    ), remembered as (insert into imported_parts ${hashesSql([part], 'staged', () => 'batch r')})`;
}

function copySql(
  { table, columns, renumbered, supplied }: PartTable,
  rows: string,
  isTaken: (column: string) => string,
): string {
  const values = columns.map((column) => {
    if (column === 'public') return 'r.public <> 0';
    if (column !== renumbered) return `r.${column}`;
    return `case when r.${column} is null or ${isTaken(column)} then nextval((select pg_get_serial_sequence('${table}', '${column}')::regclass)) else r.${column} end`;
  });
  const { values: more = {}, join = '' } = supplied ?? {};
  return `
    insert into ${table} (${[...columns, ...Object.keys(more)].join(', ')})
    select ${[...values, ...Object.values(more)].join(', ')} from ${rows} r ${join}`;
}
