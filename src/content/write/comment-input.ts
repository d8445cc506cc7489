import { z } from 'zod';
import { badInput } from '../../errors.js';
import { filterHtml } from '../../formats/filter-html.js';
import type { CommentData } from '../../hooks/catalogue/content.js';
import type { Scope } from '../../store/scope.js';
import { limitLength } from './check-input.js';
import type { MetaChange } from './save-meta.js';
import { storedName } from './term-names.js';

/** Whatever is undefined stays as it is, or gets its default. */
export interface CommentInput {
  postId?: number;
  /** 0 for none. */
  parentId?: number;
  content?: string;
  authorName?: string;
  authorEmail?: string;
  authorUrl?: string;
  /** The password of a protected post. */
  password?: string;
  meta?: readonly MetaChange[];
  // Only a moderator may give the rest.
  status?: string;
  type?: string;
  date?: string;
  dateGmt?: string;
  userId?: number;
}

const STATUSES = new Map([
  ...['1', 'approve', 'approved'].map((name) => [name, '1'] as const),
  ...['0', 'hold', 'unapproved'].map((name) => [name, '0'] as const),
  ...['spam', 'trash'].map((name) => [name, name] as const),
]);

/** What the `approved` column holds for any of the names that WordPress has for a status. */
export function approvedFor(status: string): string {
  const approved = STATUSES.get(status.toLowerCase());
  if (!approved) throw badInput(`"${status}" is not a comment status. Use one of: approve, hold, spam, trash.`);
  return approved;
}

type Texts = Pick<CommentData, 'content' | 'authorName' | 'authorEmail' | 'authorUrl'>;

/** The input's texts, checked and cleaned, over those of `base`. */
export function commentTexts(scope: Scope, input: CommentInput, base: Texts): Texts {
  const cleaned = (field: keyof Texts, clean: (text: string) => string, most: number, column: string): string => {
    const given = input[field];
    const within = (text: string): string =>
      limitLength(column.replace('_', "'s "), text, most, `comment_${column}_column_length`);
    // Cleaning can lengthen a text, and is not worth doing to one that is far too long.
    return given === undefined ? base[field] : within(clean(within(given)));
  };
  return {
    content: cleaned('content', (html) => content(scope, html), 65_525, 'content'),
    authorName: cleaned('authorName', storedName, 245, 'author'),
    authorEmail: cleaned('authorEmail', email, 100, 'author_email'),
    authorUrl: cleaned('authorUrl', webAddress, 200, 'author_url'),
  };
}

function content({ viewer }: Scope, html: string): string {
  const kept = viewer.can('unfiltered_html')
    ? html
    : filterHtml(html, 'comment').replace(/(<a\s[^>]*)>/gi, '$1 rel="nofollow ugc">');
  if (kept.trim() === '') throw badInput('A comment needs some text.', { reason: 'comment_content_invalid' });
  return kept.trim();
}

function email(given: string): string {
  const address = given.trim();
  if (address !== '' && !z.regexes.html5Email.test(address)) throw badInput(`"${given}" is not an email address.`);
  return address;
}

function webAddress(given: string): string {
  const text = given.trim();
  if (text === '') return '';
  const address = /^[a-z][a-z\d+-]*:(?!\d)/i.test(text) ? text : `http://${text}`;
  if (!/^https?:\/\/[^\s"'<>]+$/i.test(address) || !URL.canParse(address)) {
    throw badInput(`"${given}" is not a web address. Write it like https://example.com/.`);
  }
  return address;
}
