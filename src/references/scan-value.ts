import { base64Runs, decodeBase64, SHORTEST_RUN, unescapeOnce } from './decode-text.js';
import { dropRepeatedNames, findAddresses } from './find-addresses.js';
import { readNumbers, readPacked, searchIds } from './find-ids.js';
import { keyOf, meaningOf, type Key } from './key-meaning.js';
import { splitMarkup, type MarkupVisitor } from './split-markup.js';

/** What a value may point to. Nothing here knows which attachments exist. */
export interface Found {
  /** Each ID, and whether its place makes it certain that an attachment is meant. */
  readonly ids: Map<number, boolean>;
  readonly paths: Set<string>;
  /** The posts whose attached media the value shows. 0 is the post that holds the value. */
  readonly attachedTo: Set<number>;
}

// Each level hands down less text than it got, so the work is at most the depth times the input.
const MAX_DEPTH = 32;
const MAX_UNESCAPES = 64;
const WHOLE_BASE64 = /^[\w+/\r\n-]+(?:(?:==?|[^\S\r\n])\s*)?$/;
const NO_MEANING: Key = { name: 'count' };

/** Such text holds no number, no file's name and no base64. */
export const isOnlyWords = (text: string): boolean => /^[a-z_ -]*$/.test(text);

/** Finds the references in one stored value. `root` is its meta key or option; free text has none. */
export function scanValue(text: string, root?: Key): Found {
  const found: Found = { ids: new Map(), paths: new Set(), attachedTo: new Set() };
  // Inflating is the one step that makes text longer, so all that base64 yields is rationed.
  let ration = text.length * 100;
  const addId = (id: number, certain: boolean): void => void found.ids.set(id, certain || (found.ids.get(id) ?? false));

  function visit(value: string, key: Key | undefined, depth: number): void {
    if (isOnlyWords(value)) return;
    if (readNumbers(value, key ?? (value.startsWith('[') ? { name: '' } : NO_MEANING), addId)) return;
    if (depth > MAX_DEPTH) return searchFlat(value, key);
    if (/^[id]:\d+;$/.test(value)) return visit(value.slice(2, -1), key, depth + 1);
    if (WHOLE_BASE64.test(value) && visitBase64(value, key, depth)) return;
    // A JSON string on its own reads as a list of one.
    const rest = splitMarkup(/^"[^]*"$/.test(value) && isJson(value) ? `[${value}]` : value, key, visitorAt(depth + 1));
    const unescaped = unescapeOnce(rest);
    if (unescaped !== rest) return visit(unescaped, key, depth + 1);
    search(rest, key);
    readPacked(rest, key, addId);
    for (const run of base64Runs(rest)) visitRun(run, key, depth);
  }

  function visitBase64(run: string, key: Key | undefined, depth: number): boolean {
    const decoded = ration > 0 && /[A-Z]/.test(run) ? decodeBase64(run) : undefined;
    if (decoded === undefined) return false;
    ration -= decoded.length;
    visit(decoded, key, depth + 1);
    return true;
  }

  /** Base64 may follow a prefix, or be one part of a path. */
  function visitRun(run: string, key: Key | undefined, depth: number): void {
    if (!/[A-Z]/.test(run) || visitBase64(run, key, depth)) return;
    const separator = [/[-_]/, /\//].find((candidate) => candidate.test(run));
    for (const piece of separator ? run.split(separator) : [])
      if (piece.length >= SHORTEST_RUN) visitRun(piece, key, depth);
  }

  function search(value: string, key: Key | undefined): void {
    if (value.includes('.')) for (const path of findAddresses(value)) found.paths.add(path);
    searchIds(value, key, addId);
  }

  function searchFlat(value: string, key: Key | undefined): void {
    let flat = value;
    for (let round = 0, last = ''; round < MAX_UNESCAPES && flat !== last; round++)
      [last, flat] = [flat, unescapeOnce(flat)];
    search(flat, key);
  }

  const visitorAt = (depth: number): MarkupVisitor => ({
    value: (value, key) => visit(value, key, depth),
    plain: (value) => visit(value, NO_MEANING, depth),
    damaged: searchFlat,
    attachedTo: (postId) => void found.attachedTo.add(postId),
    name(member, position, parent) {
      if (!/^[1-9]\d{0,14}$/.test(member)) return member.includes('.') ? visit(member, undefined, depth) : undefined;
      // Some galleries are maps from IDs. Positions are not IDs, and nor are the numbers of widgets.
      const isPosition = Number(member) <= position + 1 || (parent?.name.startsWith('widget_') && !parent.parent);
      if (!isPosition && meaningOf(keyOf(undefined, parent)) !== 'other') addId(Number(member), false);
    },
  });

  visit(text, root, 0);
  dropRepeatedNames(found.paths);
  return found;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
