import { capabilityFor, type PostRight } from '../../site/post-rights.js';
import type { Site } from '../../site/site.js';
import type { Audience } from '../compile/visibility.js';
import { all, any, group, negate, numberIn, textIn, type Condition } from '../tree.js';
import type { QueryFlag } from './flags.js';
import { isArray, isFilled, isSet, toList, toText, unique, type Args } from './php-values.js';

export const STATUSES = ['publish', 'future', 'draft', 'pending', 'private', 'trash', 'auto-draft', 'inherit'];

/** Statuses that `any` leaves out, and that a single post is not shown in, unless they are named. */
export const HIDDEN_STATUSES = ['trash', 'auto-draft'];

/** WordPress's own, those of its privacy requests, and those of WooCommerce's orders. */
export const isStatus = (status: string): boolean => STATUSES.includes(status) || /^(request|wc)-/.test(status);

const keyOf = (value: unknown): string =>
  toText(value)
    .toLowerCase()
    .replace(/[^a-z\d_-]/g, '');

const searchable = (site: Site): string[] =>
  [...site.postTypes.values()].filter((type) => !type.excludeFromSearch).map((type) => type.name);

export const namedTypes = (args: Args): string[] =>
  isFilled(args.post_type) ? unique(toList(args.post_type).map(keyOf)) : [];

export function namedStatuses({ post_status: given }: Args): string[] {
  return isFilled(given) ? (isArray(given) ? toList(given) : toText(given).split(',')).map(keyOf) : [];
}

export function parseTypes(
  args: Args,
  site: Site,
  flags: ReadonlySet<QueryFlag>,
  taxonomies: readonly string[],
): string[] {
  if (flags.has('is_page') && flags.has('is_attachment')) return ['attachment'];
  if (namedTypes(args).join() === 'any' || (!isSet(args.post_type) && flags.has('is_search'))) return searchable(site);
  if (isFilled(args.post_type)) return namedTypes(args);
  if (flags.has('is_tax')) {
    const owners = taxonomies.flatMap((taxonomy) => site.taxonomies.get(taxonomy)?.postTypes ?? []);
    const types = searchable(site).filter((type) => owners.includes(type));
    return types.length > 0 ? types : searchable(site);
  }
  return [flags.has('is_attachment') ? 'attachment' : flags.has('is_page') ? 'page' : 'post'];
}

/** What the arguments ask for. What the viewer may have of it is a separate node. */
export function parseStatuses(
  args: Args,
  { site, viewer }: Audience,
  flags: ReadonlySet<QueryFlag>,
  types: readonly string[],
): Condition | undefined {
  const named = namedStatuses(args);
  if (named.length === 0) {
    if (flags.has('is_singular')) return undefined;
    const signedIn = viewer.id !== 0 || viewer.can('read_private_posts');
    return textIn('status', signedIn ? ['publish', 'private'] : ['publish']);
  }

  // Across several types, `perm` asks for a capability that no role has, and so leaves only the viewer's own posts.
  const [type = ''] = types;
  const ownUnless = (right: PostRight, statuses: string[]): Condition => {
    const granted = viewer.can(types.length === 1 ? capabilityFor(site, type, right) : `${right}_multiple_post_types`);
    return granted ? textIn('status', statuses) : all(textIn('status', statuses), numberIn('author_id', [viewer.id]));
  };
  const perm = isFilled(args.perm) ? args.perm : isSet(args.post_password) ? 'readable' : undefined;
  // An unknown status is ignored, and with no known one, every status matches.
  const known = named.filter(isStatus);
  let wanted: Condition | undefined;
  if (named.includes('any'))
    wanted = negate(
      textIn(
        'status',
        HIDDEN_STATUSES.filter((status) => !named.includes(status)),
      ),
    );
  else if (known.length === 0) return undefined;
  else if (perm === 'editable') wanted = ownUnless('edit_others', known);
  else if (perm === 'readable' && known.includes('private')) {
    wanted = any(
      textIn(
        'status',
        known.filter((status) => status !== 'private'),
      ),
      ownUnless('read_private', ['private']),
    );
  } else wanted = textIn('status', known);

  // In a taxonomy's archive, an attachment also counts as having the status of its parent.
  const inherits = flags.has('is_tax') && types.includes('attachment') && args.post_type !== 'any';
  return group('any', [
    wanted,
    inherits ? all(textIn('status', ['inherit']), { kind: 'parent', where: wanted }) : undefined,
  ]);
}
