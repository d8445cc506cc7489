import { idList, only } from '../db/connect.js';
import type { OwnerKind } from '../db/rows.js';
import { notFound } from '../errors.js';
import { oneEach, type Loader } from './loader.js';
import { defineSharedLoader } from './shared-loader.js';
import { metaTable } from './meta.js';
import type { Writer } from './write.js';

type Fields = Record<string, string | number | null>;

/** The rows of posts, terms, comments or users. Nothing here applies rules or asks who is looking. */
export interface Table<Row, Needed extends keyof Row> {
  /** Batched. */
  readonly load: Loader<number, Row | undefined>;
  /** Reads rows in ID order, and keeps other writers off them until the commit. */
  lock(tx: Writer, ids: readonly number[]): Promise<Row[]>;
  insert(tx: Writer, row: Pick<Row, Needed> & Partial<Row>): Promise<Row>;
  /** Fields that are undefined stay as they are. */
  update(tx: Writer, id: number, fields: Partial<Row>): Promise<Row>;
  /** Removes the rows with their meta, and returns them. */
  remove(tx: Writer, ids: readonly number[]): Promise<Row[]>;
}

export function defineTable<Row extends { id: number }, Needed extends keyof Row>(
  kind: OwnerKind,
  columns: readonly string[],
  typeOf?: (row: Row) => string,
): Table<Row, Needed> {
  const name = `${kind}s`;
  const given = (fields: object): Fields =>
    Object.fromEntries(Object.entries(fields as Fields).filter(([, value]) => value !== undefined));

  function recorded(tx: Writer, action: 'created' | 'updated' | 'deleted', row: Row): Row {
    tx.record({ kind, id: row.id, action, ...(typeOf && { type: typeOf(row) }) });
    return row;
  }

  return {
    load: defineSharedLoader(async ({ sql }, ids: readonly number[]) => {
      const rows = await sql<Row[]>`select ${sql(columns)} from ${sql(name)} where id = any(${idList(sql, ids)})`;
      return oneEach<number, Row>(ids, rows, (row) => row.id);
    }),
    lock: async ({ sql }, ids) =>
      sql<
        Row[]
      >`select ${sql(columns)} from ${sql(name)} where id = any(${ids}::bigint[]) order by id for no key update`,
    async insert(tx, row) {
      const { sql } = tx;
      const rows = await sql<Row[]>`insert into ${sql(name)} ${sql(given(row))} returning ${sql(columns)}`;
      return recorded(tx, 'created', only<Row>(rows));
    },
    async update(tx, id, fields) {
      const { sql } = tx;
      const [row] = await sql<
        Row[]
      >`update ${sql(name)} set ${sql(given({ ...fields, id }))} where id = ${id} returning ${sql(columns)}`;
      if (!row) throw notFound(`There is no ${kind} with the ID ${id}.`);
      return recorded(tx, 'updated', row);
    },
    async remove(tx, ids) {
      const { sql } = tx;
      const [rows] = await Promise.all([
        sql<Row[]>`delete from ${sql(name)} where id = any(${ids}::bigint[]) returning ${sql(columns)}`,
        sql`delete from ${sql(metaTable(kind))} where owner_id = any(${ids}::bigint[])`,
      ]);
      return rows.map((row) => recorded(tx, 'deleted', row));
    },
  };
}
