import type { Post } from '../../db/rows.js';
import { readable } from '../../query/compile/visibility.js';
import { oneOf, raw, sql } from '../../query/sql.js';
import type { Condition, SortKey } from '../../query/tree.js';
import type { Scope } from '../../store/scope.js';
import { runStatement } from './run-statement.js';
import { loadVisiblePost } from './visible-posts.js';

export type QueryArgs = Readonly<Record<string, unknown>>;

export interface Extras {
  readonly where?: readonly Condition[];
  readonly orderBy?: readonly SortKey[];
  readonly trustedMetaKeys?: readonly string[];
  readonly join?: import('../../query/sql.js').Piece;
}

export interface FoundPosts {
  ids(): Promise<number[]>;
  posts(): Promise<Post[]>;
}

/** Reads only `post_type` so far. */
export function findPosts(scope: Scope, args: QueryArgs | string, extras: Extras = {}): Promise<FoundPosts> {
  void extras;
  const types = [(args as QueryArgs).post_type ?? 'post'].flat() as string[];
  const statement = sql`select id from posts p where ${oneOf(raw('type'), types, 'text')} and ${readable(scope, 'p')} order by date desc limit 10`;
  const ids = async (): Promise<number[]> => (await runStatement<Post>(scope, statement)).map(({ id }) => id);
  const posts = async (): Promise<Post[]> => (await Promise.all((await ids()).map((id) => loadVisiblePost(scope, id)))).flatMap((post) => post ?? []);
  return Promise.resolve({ ids, posts });
}
