import { badInput, messageOf } from '../../errors.js';
import { didYouMean } from '../../formats/suggest.js';
import type { Site } from '../../site/site.js';
import { checkLimit } from '../limits.js';
import { isArray, type Args } from './php-values.js';
import { parseQueryString } from './query-string.js';

const NAMES: ReadonlySet<string> = new Set(
  `p page_id name pagename title post__in post__not_in post_name__in attachment attachment_id subpost subpost_id
  post_parent post_parent__in post_parent__not_in menu_order post_type post_status perm post_mime_type
  posts_per_page posts_per_archive_page posts_per_rss showposts nopaging paged offset page no_found_rows fields
  ignore_sticky_posts caller_get_posts order orderby
  cat category_name category__in category__not_in category__and tag tag_id tag__in tag__not_in tag__and tag_slug__in
  tag_slug__and taxonomy term tax_query author author_name author__in author__not_in
  year monthnum day w hour minute second m date_query
  meta_key meta_value meta_value_num meta_compare meta_type meta_compare_key meta_type_key meta_query
  s search_columns sentence exact has_password post_password comment_status ping_status comment_count
  comments_per_page cpage feed withcomments withoutcomments embed tb preview robots favicon error suppress_filters
  cache_results update_post_meta_cache update_post_term_cache update_menu_item_cache lazy_load_term_meta`.split(/\s+/),
);

/** Whether a taxonomy's or a post type's name is an argument of its own, as in `genre=poetry`. */
export const isQueryVariable = (name: string): boolean =>
  !NAMES.has(name) && !['category', 'post_tag', 'nav_menu'].includes(name);

/** Takes an object, its JSON or a query string, and refuses unknown names and anything past a limit. */
export function readArgs(given: unknown, site: Site): Args {
  const args = typeof given === 'string' ? parseText(given) : (given ?? {});
  if (!isArray(args) || (Array.isArray(args) && args.length > 0)) {
    throw badInput('WP_Query arguments must be an object, or a query string such as "cat=3&posts_per_page=5".');
  }
  checkSize(args);
  const unknown = Object.keys(args).filter((name) => !NAMES.has(name) && args[name] !== undefined);
  if (unknown.length > 0) {
    const ownTypes = [...site.postTypes.values()].filter((type) => type.rewriteSlug).map((type) => type.name);
    const variables = [...site.taxonomies.keys(), ...ownTypes].filter(isQueryVariable);
    checkNames(unknown, [...NAMES, ...variables], 'WP_Query');
  }
  return args;
}

export function checkNames(names: readonly string[], known: readonly string[], owner: string): void {
  const argument = names.find((name) => !known.includes(name));
  if (argument === undefined) return;
  const shown = argument.slice(0, 100);
  throw badInput(`"${shown}" is not an argument of ${owner}.${didYouMean(argument, known)}`, { argument: shown });
}

function parseText(text: string): unknown {
  checkLimit('textLength', text.length);
  if (!text.trimStart().startsWith('{')) return parseQueryString(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw badInput(`The arguments start like JSON, but are not: ${messageOf(error)}.`);
  }
}

function checkSize(args: Args): void {
  let [values, characters] = [0, 0];
  function visit(value: unknown, depth: number): void {
    checkLimit('values', ++values);
    if (typeof value === 'string') {
      checkLimit('textLength', (characters += value.length));
      if (value.includes('\0')) throw badInput('The arguments hold a NUL character, which no stored text can.');
    } else if (isArray(value)) {
      const members = Object.values(value);
      checkLimit('nesting', depth);
      checkLimit('listLength', members.length);
      for (const member of members) visit(member, depth + 1);
    }
  }
  visit(args, 0);
}
