import { DateTime } from 'luxon';
import type { User } from '../db/rows.js';
import { badInput } from '../errors.js';
import { filterHtml, plainLine } from '../formats/filter-html.js';
import { slugify } from '../formats/slug.js';
import { isEmailAddress } from '../mail/address.js';
import { toTimestamp } from '../site/time.js';
import type { Writer } from '../store/write.js';

/** What is undefined stays as it is. */
export interface UserInput {
  email?: string;
  password?: string;
  roles?: readonly string[];
  displayName?: string;
  /** The slug of the author's archive. */
  nicename?: string;
  websiteUrl?: string;
  /** ISO 8601 or `YYYY-MM-DD HH:MM:SS`; in UTC unless it has an offset. */
  registered?: string;
  firstName?: string;
  lastName?: string;
  nickname?: string;
  description?: string;
  locale?: string;
  richEditing?: string;
  aim?: string;
  jabber?: string;
  yim?: string;
}

const invalid = (reason: string, message: string): Error => badInput(message, { reason });

function atMost(characters: number, name: string, text: string): string {
  if (text.length > characters) throw badInput(`The ${name} can have at most ${characters} characters.`);
  return text;
}

/** Names are stored as HTML text, as WordPress stores them. */
const line = (name: string, text: string | undefined): string | undefined =>
  text &&
  plainLine(atMost(250, name, text))
    .replace(/&(?!#?\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');

export function checkedLogin(username: string): string {
  const login = username.trim().replace(/ +/g, ' ');
  if (/^[\w .@-]{1,60}$/.test(login)) return login;
  throw invalid('user_invalid_username', 'A username has 1 to 60 of these: a-z, A-Z, 0-9, the space, and _ . - @');
}

function checkedEmail(given: string): string {
  const email = atMost(100, 'e-mail address', given.trim());
  if (isEmailAddress(email)) return email;
  throw invalid('user_invalid_email', 'That is not an e-mail address. Give one like "name@example.com".');
}

function checkedUrl(given: string): string {
  const text = given.trim();
  const url = atMost(100, 'website address', /^[a-z][a-z\d+-]*:/i.test(text) || !text ? text : `http://${text}`);
  if (!url || (/^https?:\/\/[^\s\p{Cc}"<>]+$/iu.test(url) && URL.canParse(url))) return url.replaceAll("'", '%27');
  throw badInput('The website address must be an http:// or https:// URL.');
}

function checkedDate(text: string): string {
  const date = DateTime.fromISO(text.trim().replace(' ', 'T'), { zone: 'utc' });
  if (date.isValid && date.year >= 1 && date.year <= 9999) return toTimestamp(date.toJSDate());
  throw badInput('The registration date must look like "2024-05-01 13:00:00" or "2024-05-01T13:00:00Z".');
}

export const columnsOf = (input: UserInput): Partial<User> => ({
  email: input.email === undefined ? undefined : checkedEmail(input.email),
  url: input.websiteUrl === undefined ? undefined : checkedUrl(input.websiteUrl),
  displayName: line('display name', input.displayName) || undefined,
  registered: input.registered ? checkedDate(input.registered) : undefined,
});

export function metaOf(input: UserInput): Record<string, string | undefined> {
  if (input.locale && !/^[a-z]{2,3}(_[A-Za-z\d]{2,8}){0,2}$/.test(input.locale)) {
    throw badInput('The locale must look like "en_US", or be empty for that of the site.');
  }
  return {
    first_name: line('first name', input.firstName),
    last_name: line('last name', input.lastName),
    nickname: line('nickname', input.nickname) || undefined,
    description: input.description && filterHtml(atMost(50_000, 'description', input.description), 'comment').trim(),
    locale: input.locale,
    rich_editing: input.richEditing && String(input.richEditing !== 'false'),
    aim: line('AIM name', input.aim),
    jabber: line('Jabber name', input.jabber),
    yim: line('Yahoo name', input.yim),
  };
}

/** Imported sites may hold duplicates, so no unique index can guard these names: writers of users take turns. */
export async function lockUsers({ sql }: Writer): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:users'))`;
}

/** People sign in by login or by address, so neither may be another user's login or address. */
export async function requireFreeName(tx: Writer, kind: 'login' | 'email', name: string, ownId = 0): Promise<void> {
  const taken = await tx.sql`
    select from users where (lower(login) = lower(${name}) or lower(email) = lower(${name})) and id <> ${ownId} limit 1`;
  if (taken.length === 0) return;
  throw invalid(`existing_user_${kind}`, `That ${kind === 'login' ? 'username' : 'e-mail address'} is already in use.`);
}

export async function freeSlug(tx: Writer, name: string, ownId = 0): Promise<string> {
  const whole = slugify(name.replace(/[^\p{Script=Latin}\d _.@-]/gu, '')).replace(/%[\da-f]{2}/g, '') || 'user';
  const stem = whole.slice(0, 44);
  const rows = await tx.sql<
    { slug: string }[]
  >`select slug from users where starts_with(slug, ${stem}) and id <> ${ownId}`;
  const taken = new Set(rows.map(({ slug }) => slug));
  let slug = whole.slice(0, 50);
  for (let number = 2; taken.has(slug); number++) slug = `${stem}-${number}`;
  return slug;
}
