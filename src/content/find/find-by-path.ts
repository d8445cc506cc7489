import type { Post } from '../../db/rows.js';
import { slugForQuery } from '../../formats/slug.js';
import { foldedOneOf } from '../../query/compile/text.js';
import { readable } from '../../query/compile/visibility.js';
import { checkLimit } from '../../query/limits.js';
import type { PathTarget } from '../../query/parse/flags.js';
import { param, raw, sql } from '../../query/sql.js';
import type { Scope } from '../../store/scope.js';
import { runBatched } from './run-statement.js';

type Candidate = Pick<Post, 'id' | 'type' | 'slug' | 'parentId'> & { readable: boolean };

/** The post at a path of slugs, such as `about/team`, if the viewer may read it. Earlier types are preferred. */
export async function findByPath(
  scope: Scope,
  path: string,
  types: readonly string[],
): Promise<PathTarget | undefined> {
  const slugs = path
    .split(/\/|%2f/i)
    .filter((part) => part !== '')
    .map((part) => slugForQuery(part.replace(/\+|%20/g, ' ')));
  checkLimit('clauses', slugs.length);
  const candidates = await runBatched<Candidate>(
    scope,
    sql`select p.id, p.type, lower(p.slug) as slug, p.parent_id, ${readable(scope, 'p', types)} as readable from posts p
      where ${foldedOneOf(raw('fold_key(p.slug)'), slugs)} and p.type = any(${param(types, 'text[]')}) order by p.id`,
  );
  const byId = new Map(candidates.map((post) => [post.id, post]));
  const isAt = (post: Candidate | undefined, depth: number): boolean =>
    post !== undefined &&
    post.slug === slugs[depth] &&
    (depth === 0 ? post.parentId === 0 : isAt(byId.get(post.parentId), depth - 1));
  const matches = candidates.filter((post) => post.readable && isAt(post, slugs.length - 1));
  return matches.toSorted((a, b) => types.indexOf(a.type) - types.indexOf(b.type))[0];
}
