import { only } from '../db/connect.js';
import type { FileCounts } from './files/transfer.js';
import type { Merged } from './merge/merge.js';
import type { Note } from './notes.js';
import type { Run } from './source.js';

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
}

export async function describeStaged({ tx: { sql } }: Run): Promise<Pick<ImportReport, 'counts'>> {
  const countBy = async (table: string, column: string): Promise<Record<string, number>> => {
    const rows = await sql<{ name: string; count: number }[]>`
      select ${sql(column)} as name, count(*) from ${sql(table)} group by 1 order by 2 desc, 1`;
    return Object.fromEntries(rows.map(({ name, count }) => [name, count]));
  };
  const totals = only(
    await sql<Omit<SourceCounts, 'posts' | 'terms'>[]>`
      select (select count(*) from staged_comments) as comments, (select count(*) from staged_users) as users,
        (select count(*) from staged_options) as options,
        (select count(*) from staged_post_meta) + (select count(*) from staged_term_meta)
          + (select count(*) from staged_comment_meta) + (select count(*) from staged_user_meta) as meta`,
  );
  return { counts: { posts: await countBy('staged_posts', 'type'), terms: await countBy('staged_terms', 'taxonomy'), ...totals } };
}
