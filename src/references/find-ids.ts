import { keyOf, meaningOf, type Key } from './key-meaning.js';

/** Gets each number that may be an attachment's ID. */
export type IdSink = (id: number, certain: boolean) => void;

const ID = /^[1-9]\d{0,14}(?:\.0+)?$/;
const ONLY_NUMBERS = /^[\d\s,;|.+"'“”″‘’[\]-]+$/;
const MARKER =
  /(?<![a-z])(wp-image-|wp-att-|attachment[_-]|(?:image|img|media|photo)[_-](?:id[_-])?)([1-9]\d{0,14})(?![\w.])/g;
// A name, what joins it to its value in JSON, PHP or a builder's own syntax, and the numbers that follow.
const PAIR =
  /(?<![\w-])([a-zA-Z_][\w-]{0,80})(["']\s{0,9}(?::|=>|;)|[:^=]|\]=|\]\[\d{0,4}\]=)\s{0,9}((?:(?:a:\d+:\{|i:\d+;(?=[si]:)|s:\d+:|i:|[["'\s]){0,6}\d{1,15}(?![\w%/-]|\.\d|:\d)["']?[,;]?){1,500})/g;

/** Reads a value that is nothing but numbers, and says whether it was. */
export function readNumbers(text: string, key: Key | undefined, found: IdSink): boolean {
  if (!ONLY_NUMBERS.test(text)) return false;
  const ids = text.split(/[\s,;|"'“”″‘’[\]]+/).filter((part) => ID.test(part));
  if (ids.length === 0) return true;
  const meaning = meaningOf(ids.length > 1 ? keyOf(undefined, key) : key);
  if (meaning !== 'other') for (const id of ids) found(Number(id), meaning === 'media');
  return true;
}

/** Reads a short value that packs an ID with something else, as `123|full` or `id:123` do. */
export function readPacked(text: string, key: Key | undefined, found: IdSink): void {
  if (!key || text.length > 2000 || !/\d/.test(text)) return;
  const ids = [...text.matchAll(/(?<=^|[|,;:^#])[1-9]\d{0,14}(?=$|[|,;:^])/g)];
  if (ids.length === 0) return;
  const meaning = meaningOf(key);
  const packed = meaning === 'unknown' ? /^\S*[|^,]\S*$|^(?:id|post):\d+$/.test(text) : meaning !== 'other';
  if (packed) for (const [id] of ids) found(Number(id), false);
}

/** Searches text that has no structure left to go by, for WordPress's class names and for numbers after a name. */
export function searchIds(text: string, key: Key | undefined, found: IdSink): void {
  for (const [, marker = '', id] of /[_-]\d/.test(text) ? text.matchAll(MARKER) : []) {
    found(Number(id), /^(?:wp-|attachment_)/.test(marker));
  }
  // Most text fails this cheap test, and is spared a search that tries every word.
  if (!/[:^=;>][\s"'[]{0,15}\d/.test(text)) return;
  for (const [, name = '', joint, numbers = ''] of text.matchAll(PAIR)) {
    const own = keyOf(name, key);
    // "Room: 150" is prose, so a bare colon counts only after a word for media.
    if (joint === ':' && !['media', 'likely'].includes(meaningOf(own))) continue;
    const list = numbers.replace(/a:\d+:\{|i:\d+;(?=[si]:)|s:\d+:|i:/g, ' ');
    readNumbers(list, own, (id) => found(id, name === 'attachment_id'));
  }
}
