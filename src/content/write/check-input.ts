import { badInput, PressgateError } from '../../errors.js';
import { filterHtml, type HtmlLevel } from '../../formats/filter-html.js';
import { refusal, type Viewer } from '../../site/viewer.js';

/** A refusal with WordPress's name for its cause, which clients may branch on. */
export function refusalBecause(viewer: Viewer, action: string, reason: string): PressgateError {
  const { code, message } = refusal(viewer, action);
  return new PressgateError(code, message, { reason });
}

/** PostgreSQL cannot store the NUL character, at any depth of an input. */
export function rejectNul(value: unknown, field = 'input'): void {
  if (typeof value === 'string' && value.includes('\0')) {
    throw badInput(`"${field}" holds a NUL character, which cannot be stored. Remove it.`);
  }
  if (typeof value !== 'object' || value === null) return;
  for (const [key, part] of Object.entries(value)) {
    rejectNul(key, field);
    rejectNul(part, Array.isArray(value) ? field : key);
  }
}

/** WordPress's columns have these limits, and a site must be able to move back. */
export function limitLength(field: string, text: string, most: number, reason?: string): string {
  if (text.length > most && [...text].length > most) {
    throw badInput(`The ${field} is too long: it may have ${most} characters.`, reason ? { reason } : {});
  }
  return text;
}

export function oneOf(field: string, value: string, choices: readonly string[]): string {
  if (!choices.includes(value)) throw badInput(`"${value}" is not a ${field}. Use one of: ${choices.join(', ')}.`);
  return value;
}

/** The HTML as this viewer may save it. */
export const htmlFrom = (viewer: Viewer, html: string, level: HtmlLevel): string =>
  viewer.can('unfiltered_html') ? html : filterHtml(html, level);

/** Converts a value that was given, and leaves one that was not. */
export const ifGiven = <Value, Result>(
  value: Value | undefined,
  convert: (value: Value) => Result,
): Result | undefined => (value === undefined ? undefined : convert(value));
