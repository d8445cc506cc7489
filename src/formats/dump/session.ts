import type { Column } from './statements.js';

/** What a dump's statements have said so far. It outlasts a file, since one dump may be split over several. */
export interface Session {
  readonly tables: Map<string, readonly Column[]>;
  database: string;
  /** The character set of the bytes. */
  charset: string;
  /** MySQL's `sql_mode`, in capitals. */
  mode: string;
  /** The user variables that hold a mode. */
  readonly savedModes: Map<string, string>;
  /** Whether an INSERT has ended by updating the row that has its key. */
  upserts: boolean;
  /** The marks of a tool that always ends its dumps in the same way. */
  seen: { header?: boolean; opening?: boolean; table?: boolean; closing?: boolean };
}

export const createSession = (): Session => ({
  tables: new Map(),
  database: '',
  charset: 'utf8mb4',
  mode: '',
  savedModes: new Map(),
  upserts: false,
  seen: {},
});

const HEADER = /^-- (?:MySQL dump|MariaDB dump|phpMyAdmin SQL Dump)/;
const CHARSET = /(?:^|, )(?:NAMES|CHARACTER SET|CHARSET) '?(\w+)/;
const SAVED_MODE = /@ (\w+) (?:: )?= @ @ (?:SESSION \. )?SQL_MODE /g;
const MODE = /(?:^|, )(?:@ @ )?(?:(?:SESSION|LOCAL) (?:\. )?)?SQL_MODE (?:: )?= (\w+ \(.*\)|'[^']*'|@ \w+|\w+)/;
const QUOTING_MODES = /\b(?:ANSI|ANSI_QUOTES|NO_BACKSLASH_ESCAPES)\b/g;

/** Takes note of a comment between two statements. */
export function applyComment({ seen }: Session, comment: string): void {
  if (HEADER.test(comment)) seen.header = true;
  else if (comment.startsWith('-- Adminer ')) Object.assign(seen, { opening: true, closing: false });
  else if (/^-- (?:Dump completed|\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)/.test(comment) && seen.table) seen.closing = true;
}

/** Takes note of a SET statement, given as its tokens with a space after each. */
export function applySettings(session: Session, settings: string): void {
  const { seen, savedModes } = session;
  const charset = CHARSET.exec(settings)?.[1]?.toLowerCase();
  if (charset) session.charset = charset === 'default' ? 'utf8mb4' : charset;
  for (const [, name = ''] of settings.matchAll(SAVED_MODE)) savedModes.set(name, session.mode);
  const mode = MODE.exec(settings)?.[1]?.toUpperCase();
  if (mode?.startsWith('@')) session.mode = savedModes.get(mode.slice(2)) ?? '';
  else if (mode?.startsWith('CONCAT'))
    session.mode = [...new Set(`${session.mode} ${mode}`.match(QUOTING_MODES))].join();
  else if (mode && !mode.endsWith(')')) session.mode = mode;
  if (/@ OLD_(?:CHARACTER_SET_CLIENT|SQL_NOTES) =/.test(settings))
    Object.assign(seen, { opening: true, closing: false });
  if (/= @ OLD_(?:CHARACTER_SET_CLIENT|SQL_NOTES)/.test(settings)) seen.closing = true;
}

/**
 * Whether the dump so far lacks its last lines. With a header of mysqldump or phpMyAdmin that is certain. Other
 * tools borrow how those begin, and may end otherwise.
 */
export function isCutShort({ seen }: Session): 'certainly' | 'perhaps' | undefined {
  if (!seen.opening || seen.closing) return undefined;
  return seen.header ? 'certainly' : 'perhaps';
}
