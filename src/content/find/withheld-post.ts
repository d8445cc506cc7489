import { toAbsInt, toText, trim } from '../../query/parse/php-values.js';
import type { Plan } from '../../query/plan.js';
import { SYSTEM } from '../../site/viewer.js';
import { posts } from '../../store/posts.js';
import { actingAs, type Scope } from '../../store/scope.js';
import { findByPath } from './find-by-path.js';
import { loadVisiblePost } from './visible-posts.js';

const ADDRESSES = ['p', 'page_id', 'pagename'];
const HARMLESS = ['post_type', 'ignore_sticky_posts'];

/**
 * WordPress counts a single post before it withholds it, so `p=<a draft>` finds one post and returns none. That is kept
 * only for a bare ID or page path of a public type: with any further argument, the count would tell about the post.
 */
export async function isWithheld(scope: Scope, { args, flags, types }: Plan): Promise<boolean> {
  const [name = '', ...others] = Object.keys(args).filter((key) => args[key] !== undefined && !HARMLESS.includes(key));
  if (!flags.has('is_singular') || !ADDRESSES.includes(name) || others.length > 0) return false;
  const open = types.filter((type) => type !== 'attachment' && scope.site.postTypes.get(type)?.public);
  const post =
    name === 'pagename'
      ? await findByPath(actingAs(scope, SYSTEM), trim(toText(args.pagename)), open)
      : await posts.load(scope, toAbsInt(args[name]));
  return post !== undefined && open.includes(post.type) && !(await loadVisiblePost(scope, post.id));
}
