import type { Post, Term } from '../../db/rows.js';
import { sql } from '../../query/sql.js';
import type { Condition } from '../../query/tree.js';
import type { Scope } from '../../store/scope.js';
import type { Extras, QueryArgs } from '../find/find-posts.js';
import { pagePosts } from '../find/page-posts.js';
import type { Page, Paging } from './page.js';
import { withOriginal } from './revisions.js';

/** One page of what WP_Query's arguments select. Revisions come with their post attached. */
export async function listPosts(scope: Scope, args: QueryArgs, paging: Paging, extras?: Extras): Promise<Page<Post>> {
  const page = await pagePosts(scope, args, paging, extras);
  const rows = page.edges.map((edge) => edge.node);
  const hasRevisions = rows.some((post) => post.type === 'revision');
  return {
    nodes: hasRevisions ? await Promise.all(rows.map((post) => withOriginal(scope, post))) : rows,
    hasNextPage: page.hasNextPage,
    hasPreviousPage: page.hasPreviousPage,
    cursorAt: (index) => page.edges[index]?.cursor ?? '',
    total: () => page.total(),
  };
}

/** The posts that have this very term. As in WPGraphQL, those of the terms below it do not count. */
export const inTerm = ({ taxonomy, id }: Term): Condition => ({
  kind: 'terms',
  taxonomy,
  field: 'term_id',
  terms: [String(id)],
  operator: 'IN',
  includeChildren: false,
});

/** The posts for which no template was chosen. */
export const withDefaultTemplate: Condition = {
  kind: 'sql',
  sql: sql`not exists (
    select from post_meta where owner_id = p.id and key = '_wp_page_template' and value not in ('', 'default'))`,
};
