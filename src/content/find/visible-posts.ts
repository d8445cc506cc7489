import type { Fragment } from '../../db/connect.js';
import type { Post } from '../../db/rows.js';
import { editable, readable } from '../../query/compile/visibility.js';
import { param, sql, visit, type Parameter, type Piece } from '../../query/sql.js';
import { oneEach } from '../../store/loader.js';
import { defineSharedLoader } from '../../store/shared-loader.js';
import type { Scope } from '../../store/scope.js';
import { POST_FIELDS, run } from './run-statement.js';

/** The post, if the viewer may read it. Batched. A password is left for whoever shows the text to honour. */
export const loadVisiblePost = defineSharedLoader<number, Post | undefined>(async (scope, ids) => {
  const wanted = param(ids.filter(Number.isSafeInteger), 'bigint[]');
  const rows = await run<Post>(
    scope,
    sql`select ${POST_FIELDS} from posts p where p.id = any((select ${wanted})::bigint[]) and ${readable(scope, 'p')}`,
  );
  return oneEach(ids, rows, (post) => post.id);
});

/** Those of the posts that the viewer may read, in the order given. */
export async function loadVisiblePosts(scope: Scope, ids: readonly number[]): Promise<Post[]> {
  const posts = await Promise.all(ids.map((id) => loadVisiblePost(scope, id)));
  return posts.filter((post) => post !== undefined);
}

/** A condition for a statement that joins `posts` under an alias: true of the posts that the viewer may read. */
export const visiblePosts = (scope: Scope, alias: string): Fragment => toFragment(scope, readable(scope, alias));

/** As `visiblePosts`, for the posts that the viewer may edit. */
export const editablePosts = (scope: Scope, alias: string): Fragment => toFragment(scope, editable(scope, alias));

function toFragment(scope: Scope, piece: Piece): Fragment {
  const strings = [''];
  const values: Parameter['value'][] = [];
  visit(
    piece,
    (text) => strings.push(`${strings.pop() ?? ''}${text}`),
    ({ value, type }) => {
      values.push(value);
      strings.push(`::${type}`);
    },
  );
  return scope.sql(Object.assign(strings, { raw: strings }), ...values);
}
