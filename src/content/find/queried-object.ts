import type { Post, Term, User } from '../../db/rows.js';
import { frontOption } from '../../query/parse/flags.js';
import { toSignedIds, toText } from '../../query/parse/php-values.js';
import { authorSlug } from '../../query/parse/selection.js';
import type { Plan } from '../../query/plan.js';
import { leavesOf, type TermsClause } from '../../query/tree.js';
import type { PostType } from '../../site/post-types.js';
import type { Scope } from '../../store/scope.js';
import { terms } from '../../store/terms.js';
import { findUser, loadVisibleUser } from '../read/visible-users.js';
import { termsOfClause } from './resolve-terms.js';
import { loadVisiblePost } from './visible-posts.js';

export type QueriedObject = Post | Term | User | PostType;

/** What a theme would call the page about: the first of a term, a post type, a single post and an author. */
export async function findQueriedObject(
  scope: Scope,
  plan: Plan,
  posts: () => Promise<Post[]>,
): Promise<QueriedObject | undefined> {
  const { flags, args } = plan;
  if (flags.has('is_category')) return firstTerm(scope, plan, (taxonomy) => taxonomy === 'category');
  if (flags.has('is_tag')) return firstTerm(scope, plan, (taxonomy) => taxonomy === 'post_tag');
  if (flags.has('is_tax')) return firstTerm(scope, plan, () => true);
  if (flags.has('is_post_type_archive')) return scope.site.postTypes.get(toText(args.post_type));
  if (flags.has('is_posts_page')) return loadVisiblePost(scope, frontOption(scope.site, 'page_for_posts'));
  if (flags.has('is_singular')) return (await posts())[0];
  if (!flags.has('is_author')) return undefined;
  const slug = authorSlug(args);
  return slug ? findUser(scope, 'slug', slug) : loadVisibleUser(scope, toSignedIds(args.author)[0] ?? 0);
}

async function firstTerm(
  scope: Scope,
  { where }: Plan,
  counts: (taxonomy: string) => boolean,
): Promise<Term | undefined> {
  const clause = leavesOf(where).find(
    (leaf): leaf is TermsClause =>
      leaf.kind === 'terms' && leaf.operator !== 'NOT IN' && leaf.terms.length > 0 && counts(leaf.taxonomy),
  );
  const [term] = clause ? await termsOfClause(scope, { ...clause, terms: clause.terms.slice(0, 1) }) : [];
  return term && term.taxonomy !== 'nav_menu' ? terms.load(scope, term.id) : undefined;
}
