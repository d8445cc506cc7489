import { only, type Sql } from '../db/connect.js';
import { CAPABILITIES_KEY } from '../site/roles.js';
import type { Scope } from '../store/scope.js';
import type { FileCounts } from './files/transfer.js';
import type { Merged } from './merge/merge-again.js';
import { LARGEST_GRAPHQL_INT } from './merge/sequences.js';
import { createNotes, type Note } from './notes.js';
import type { Run, SourceKind } from './source.js';
import type { Undeclared } from './undeclared.js';

export interface SourceCounts {
  /** By type. */
  readonly posts: Record<string, number>;
  /** By taxonomy. */
  readonly terms: Record<string, number>;
  readonly comments: number;
  readonly users: number;
  readonly meta: number;
  readonly options: number;
}

export interface ImportReport extends Merged {
  readonly source: string;
  readonly address: string;
  readonly replacedDemo: boolean;
  /** What the source holds. */
  readonly counts: SourceCounts;
  readonly files: FileCounts;
  readonly skipped: readonly Note[];
  readonly repaired: readonly Note[];
  readonly warnings: readonly Note[];
  readonly undeclared: Undeclared;
  /** Files that attachments name and the storage lacks. */
  readonly missingFiles: Pick<Note, 'count' | 'examples'>;
}

export async function countStaged(sql: Sql): Promise<SourceCounts> {
  async function countBy(table: string, column: string): Promise<Record<string, number>> {
    const rows = await sql<{ name: string; count: number }[]>`
      select ${sql(column)} as name, count(*) from ${sql(table)} group by 1 order by 2 desc, 1`;
    return Object.fromEntries(rows.map(({ name, count }) => [name, count]));
  }
  const totals = only(
    await sql<Omit<SourceCounts, 'posts' | 'terms'>[]>`
      select (select count(*) from staged_comments) as comments, (select count(*) from staged_users) as users,
        (select count(*) from staged_options) as options,
        (select count(*) from staged_post_meta) + (select count(*) from staged_term_meta)
          + (select count(*) from staged_comment_meta) + (select count(*) from staged_user_meta) as meta`,
  );
  return { posts: await countBy('staged_posts', 'type'), terms: await countBy('staged_terms', 'taxonomy'), ...totals };
}

export async function warnOfLimits({ tx: { sql }, warnings }: Run, kind: SourceKind): Promise<void> {
  const { large, roleless } = only(
    await sql<{ large: number; roleless: number }[]>`
      select (select count(*) from staged_posts where id > ${LARGEST_GRAPHQL_INT}) as large,
        (select count(*) from staged_users where id not in (
          select owner_id from staged_user_meta where key = ${CAPABILITIES_KEY}
          union all select owner_id from user_meta where key = ${CAPABILITIES_KEY})) as roleless`,
  );
  warnings.add(
    "posts with an ID past 32 bits, which GraphQL's Int cannot hold: ask for id, not databaseId",
    undefined,
    large,
  );
  if (kind === 'wxr')
    warnings.add(
      'users without a role or password, as export files have none: see pressgate user set-role',
      undefined,
      roleless,
    );
}

export async function findMissingFiles({ sql, services: { storage } }: Scope): Promise<ImportReport['missingFiles']> {
  const notes = createNotes();
  const unknown = sql<{ folder: string; paths: string[] }[]>`
    select left(path, -1 - length(split_part(path, '/', -1))) as folder, array_agg(distinct path order by path) as paths
    from attachment_files where not exists (select from imported_files where key = path collate "default")
    group by 1 order by 1`;
  for await (const rows of unknown.cursor(10)) {
    for (const { folder, paths } of rows) {
      const missing = new Set(paths);
      // For many files, one listing of their folder is far cheaper than asking about each.
      if (paths.length > 50) for await (const { key } of storage.list(folder || undefined)) missing.delete(key);
      else await Promise.all(paths.map(async (path) => (await storage.stat(path)) && missing.delete(path)));
      for (const path of missing) notes.add('missing', path);
    }
  }
  return { count: notes.list[0]?.count ?? 0, examples: notes.list[0]?.examples ?? [] };
}
