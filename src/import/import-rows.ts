import type { Comment, MetaRow, Post, ProductAttribute, Term, User } from '../db/rows.js';
import type { Scope } from '../store/scope.js';
import { importSite, type ImportOptions } from './import-site.js';
import type { ImportReport } from './report.js';
import type { Run } from './source.js';
import type { StagedName } from './staged-tables.js';
import type { Cell } from './staging.js';

type Meta = readonly Omit<MetaRow, 'id'>[];

/** A site held in memory. A field that is left out gets WordPress's default. */
export interface SiteRows {
  readonly posts?: readonly (Pick<Post, 'id' | 'date'> & Partial<Post>)[];
  readonly terms?: readonly (Pick<Term, 'id' | 'taxonomy' | 'name' | 'slug'> & Partial<Term>)[];
  readonly postTerms?: readonly { postId: number; termId: number }[];
  readonly comments?: readonly (Pick<Comment, 'id' | 'postId' | 'date'> & Partial<Comment>)[];
  readonly users?: readonly (Pick<User, 'id' | 'login' | 'slug'> & Partial<User>)[];
  readonly postMeta?: Meta;
  readonly termMeta?: Meta;
  readonly commentMeta?: Meta;
  readonly userMeta?: Meta;
  readonly options?: Readonly<Record<string, string>>;
  readonly productAttributes?: readonly (Pick<ProductAttribute, 'id' | 'name' | 'label'> & Partial<ProductAttribute>)[];
}

export function importRows(scope: Scope, rows: SiteRows, options?: ImportOptions): Promise<ImportReport> {
  return importSite(scope, { kind: 'rows', name: 'rows in memory', stage: (run) => stageRows(run, rows) }, options);
}

async function stageRows({ staging }: Run, rows: SiteRows): Promise<void> {
  function add(table: StagedName, records: readonly object[] = []): void {
    for (const record of records) {
      const cells = Object.entries(record as Record<string, Cell | boolean>).map(([name, value]): [string, Cell] => [
        name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`),
        typeof value === 'boolean' ? Number(value) : value,
      ]);
      staging.addRecord(table, Object.fromEntries(cells));
    }
  }
  const pairIds = new Map(rows.terms?.map((term) => [term.id, term.termTaxonomyId ?? term.id]));
  add(
    'posts',
    rows.posts?.map((post) => ({ modified: post.date, modifiedGmt: post.dateGmt, ...post })),
  );
  add('term_names', rows.terms);
  add(
    'term_taxonomy',
    rows.terms?.map((term) => ({ ...term, id: pairIds.get(term.id), termId: term.id })),
  );
  add(
    'term_links',
    rows.postTerms?.map(({ postId, termId }) => ({ postId, termTaxonomyId: pairIds.get(termId) })),
  );
  add('comments', rows.comments);
  add('users', rows.users);
  add('post_meta', rows.postMeta);
  add('term_meta', rows.termMeta);
  add('comment_meta', rows.commentMeta);
  add('user_meta', rows.userMeta);
  add(
    'options',
    Object.entries(rows.options ?? {}).map(([name, value]) => ({ name, value })),
  );
  add('product_attributes', rows.productAttributes);
  await staging.flush();
}
