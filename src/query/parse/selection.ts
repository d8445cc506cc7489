import { slugForQuery } from '../../formats/slug.js';
import { negate, numberIn, textIn, type Condition, type NumberColumn } from '../tree.js';
import { COMPARISONS } from './date-query.js';
import type { PathTarget } from './flags.js';
import {
  among,
  isArray,
  isFilled,
  isNumeric,
  isSet,
  lastSegment,
  stripSlashes,
  toAbsInt,
  toIds,
  toInt,
  toList,
  toSignedIds,
  toText,
  trim,
  type Args,
} from './php-values.js';

type Maybe = Condition | undefined;

const textOf = (value: unknown): string => trim(toText(value));

/** The arguments that name posts. Within each of these families, only the first one given counts. */
export function parseIdentity(args: Args, target: PathTarget | undefined, isPostsPage: boolean): Maybe[] {
  const id = toAbsInt(args.attachment_id) || Math.max(toInt(args.p), 0);
  return [
    toText(args.menu_order) === '' ? undefined : numberIn('menu_order', [toAbsInt(args.menu_order)]),
    textOf(args.title) === '' ? undefined : textIn('title', [stripSlashes(textOf(args.title))]),
    bySlug(args, target, isPostsPage),
    id > 0 ? numberIn('id', [id]) : inOrOut('id', args.post__in, args.post__not_in),
    isNumeric(args.post_parent)
      ? numberIn('parent_id', [toInt(args.post_parent)])
      : inOrOut('parent_id', args.post_parent__in, args.post_parent__not_in),
  ];
}

function bySlug(args: Args, target: PathTarget | undefined, isPostsPage: boolean): Maybe {
  const slugs = (names: unknown[]): Condition =>
    textIn(
      'slug',
      names.map((name) => slugForQuery(textOf(name))),
    );
  if (textOf(args.name) !== '') return slugs([args.name]);
  if (textOf(args.pagename) !== '') return isPostsPage ? undefined : numberIn('id', target ? [target.id] : []);
  if (textOf(args.attachment) !== '') return slugs([lastSegment(textOf(args.attachment))]);
  return isArray(args.post_name__in) && isFilled(args.post_name__in) ? slugs(toList(args.post_name__in)) : undefined;
}

function inOrOut(column: NumberColumn, included: unknown, excluded: unknown): Maybe {
  if (isFilled(included)) return numberIn(column, toIds(included));
  return isFilled(excluded) ? negate(numberIn(column, toIds(excluded))) : undefined;
}

/** The arguments about a post's other columns. */
export function parseTraits(args: Args): Maybe[] {
  return [
    byAuthor(args),
    textOf(args.author_name) === '' ? undefined : { kind: 'author', slug: authorSlug(args) },
    byCommentCount(args.comment_count),
    byMimeType(args.post_mime_type),
    byPassword(args),
    ...(['comment_status', 'ping_status'] as const).map((column) =>
      isFilled(args[column]) ? textIn(column, [toText(args[column])]) : undefined,
    ),
  ];
}

export const authorSlug = (args: Args): string => slugForQuery(lastSegment(toText(args.author_name)));

/** Exclusions win: with any, the included authors are ignored. */
function byAuthor(args: Args): Maybe {
  const signed = toSignedIds(args.author);
  const listed = (value: unknown): unknown[] =>
    !isFilled(value) ? [] : typeof value === 'string' ? value.split(/[\s,]+/) : toList(value);
  const excluded = [...listed(args.author__not_in), ...signed.filter((id) => id < 0)];
  const included = [...listed(args.author__in), ...signed.filter((id) => id > 0)];
  return inOrOut('author_id', excluded.length > 0 ? [] : included, excluded);
}

function byCommentCount(given: unknown): Maybe {
  const { value, compare }: Args = isArray(given) ? given : isNumeric(given) ? { value: given } : {};
  if (!isSet(value)) return undefined;
  return {
    kind: 'number',
    column: 'comment_count',
    operator: among(COMPARISONS, compare) ?? '=',
    values: [toInt(value)],
  };
}

function byMimeType(given: unknown): Maybe {
  const types = (isArray(given) ? toList(given).map(toText) : toText(given).split(',')).map((type) =>
    type.replace(/\s/g, ''),
  );
  if (types.length === 0 || types.some((type) => ['', '%', '%/%'].includes(type))) return undefined;
  const patterns = types.map((type) => {
    const [family = '', ...rest] = type
      .toLowerCase()
      .replace(/[^-*.+/a-z\d]/g, '')
      .split('/');
    const pattern = rest.length === 0 && family.includes('*') ? family : `${family}/${rest.join('') || '*'}`;
    return pattern.replace(/\*+/g, '%');
  });
  return { kind: 'mime', patterns };
}

function byPassword(args: Args): Maybe {
  if (isSet(args.post_password)) return textIn('password', [toText(args.post_password)]);
  if (!isSet(args.has_password)) return undefined;
  return isFilled(args.has_password) ? negate(textIn('password', [''])) : textIn('password', ['']);
}
