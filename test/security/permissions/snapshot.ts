import { isDeepStrictEqual } from 'node:util';

/** Copies every table, so that each write in a test can start from the same site. */
export async function takeSnapshot({ sql, app }) {
  const tables = await sql`
    select table_name::text as name, string_agg(quote_ident(column_name), ', ') as columns
    from information_schema.columns join information_schema.tables using (table_schema, table_name)
    where table_schema = 'public' and table_type = 'BASE TABLE' and is_generated = 'NEVER' group by 1`;
  await sql.unsafe(
    `create schema snapshot; ${tables.map(({ name }) => `create table snapshot.${name} as table ${name}`).join(';')}`,
  );

  // A row that was written, even to the same value, has a new xmin.
  const statement = tables
    .map(
      ({ name }) =>
        `select '${name}' as name, count(*)::int, coalesce(max(xmin::text::bigint), 0) as newest from ${name}`,
    )
    .join(' union all ');
  const marks = async () =>
    Object.fromEntries((await sql.unsafe(statement, [], { prepare: true })).map(({ name, ...mark }) => [name, mark]));
  let before = await marks();

  /** Only the rows that differ are written, which spares the indexes. */
  const restoring = ({ name, columns }) => `
    delete from ${name} where xmin::text::bigint > ${before[name].newest};
    insert into ${name} (${columns}) overriding system value
    select ${columns} from snapshot.${name} except all select ${columns} from ${name}`;

  return {
    /** Puts back the tables that were written since the last call, and returns their names. */
    async undo() {
      const now = await marks();
      const written = tables.filter(({ name }) => !isDeepStrictEqual(now[name], before[name]));
      if (written.length === 0) return [];
      await sql.begin((tx) =>
        tx.unsafe(`set local session_replication_role = replica; ${written.map(restoring).join(';')}`),
      );
      await app.services.changes.deliver([{ kind: 'site' }]);
      before = await marks();
      return written.map(({ name }) => name);
    },
  };
}
