import type { Post } from '../../db/rows.js';
import type { Scope } from '../../store/scope.js';
import { findPosts, type Extras, type QueryArgs } from './find-posts.js';

export interface PageRequest {
  readonly first?: number | null | undefined;
  readonly last?: number | null | undefined;
  readonly after?: string | null | undefined;
  readonly before?: string | null | undefined;
  readonly offset?: number | null | undefined;
}

export interface PostPage {
  readonly edges: readonly { readonly node: Post; readonly cursor: string }[];
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  total(): Promise<number>;
}

/** Gives only the first page so far. */
export async function pagePosts(scope: Scope, args: QueryArgs, page: PageRequest, extras: Extras = {}): Promise<PostPage> {
  const nodes = (await (await findPosts(scope, args, extras)).posts()).slice(0, page.first ?? 10);
  const edges = nodes.map((node) => ({ node, cursor: String(node.id) }));
  return { edges, hasNextPage: false, hasPreviousPage: false, total: () => Promise.resolve(edges.length) };
}
