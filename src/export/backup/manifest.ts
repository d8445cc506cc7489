import { z } from 'zod';
import type { Sql } from '../../db/connect.js';

/** The last entry of an archive, so that one which was cut short has none. */
export const MANIFEST_NAME = 'manifest.json';

export const manifestSchema = z.object({
  format: z.literal('pressgate-backup-1'),
  createdAt: z.string(),
  migrations: z.array(z.string()),
  /** In an order that foreign keys allow. The rows are in COPY's text format, in `database/<place>/<part>`. */
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()), parts: z.int(), rows: z.int() })),
  sequences: z.array(z.object({ name: z.string(), value: z.number() })),
  jobs: z.array(
    z.object({
      task: z.string(),
      payload: z.string(),
      runAt: z.string(),
      key: z.string().nullable(),
      maxAttempts: z.int(),
    }),
  ),
  files: z.int(),
});

export type Manifest = z.output<typeof manifestSchema>;

/** Triggers fill these as the other rows come in, with the text rules of whichever PostgreSQL takes them. */
const NOT_COPIED = ['migrations', 'post_search', 'search_words', 'post_counts', 'product_term_prices'];

/** Every table of the installation, with the columns that can be written. One comes after those it refers to. */
export async function listTables(sql: Sql): Promise<{ name: string; columns: string[] }[]> {
  const tables = await sql<{ name: string; columns: string[]; needs: string[] }[]>`
    select relname as name,
      array(select attname::text from pg_attribute
        where attrelid = t.oid and attnum > 0 and not attisdropped and attgenerated = '' order by attnum) as columns,
      array(select other.relname::text from pg_constraint join pg_class other on other.oid = confrelid where conrelid = t.oid) as needs
    from pg_class t
    where relnamespace = (select oid from pg_namespace where nspname = current_schema()) and relkind = 'r'
      and relname <> all(${NOT_COPIED}::text[])
      and not exists (select from pg_depend where objid = t.oid and deptype = 'e')
    order by relname`;
  const seen = new Set<string>();
  function withNeeds(name: string): { name: string; columns: string[] }[] {
    const table = tables.find((other) => other.name === name);
    if (!table || seen.has(name)) return [];
    seen.add(name);
    return [...table.needs.flatMap(withNeeds), { name, columns: table.columns }];
  }
  return tables.flatMap(({ name }) => withNeeds(name));
}

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export const copyTarget = ({ name, columns }: { name: string; columns: readonly string[] }): string =>
  `${quoted(name)} (${columns.map(quoted).join(', ')})`;
