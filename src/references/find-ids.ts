import { allMatches } from '../formats/matches.js';
import { keyOf, meaningOf, type Key } from './key-meaning.js';

/** Gets each number that may be an attachment's ID. */
export type IdSink = (id: number, certain: boolean) => void;

const ID = /^[1-9]\d{0,14}(?:\.0+)?$/;
const ONLY_NUMBERS = /^[\d\s,;|.+"'“”″‘’′[\]{}()-]+$/;
// A class or an anchor, and not the name of a file such as `image-12-300x200.png`.
const MARKER =
  /(?<![a-z])(wp-image-|wp-att-|attachment[_-]|(?:image|img|media|photo)[_-](?:id[_-])?|v2\/media\/)([1-9]\d{0,14})(?![\w.]|-[\w@-]{1,80}\.[a-z]{3})/g;
// Stored code and templates: `wp_get_attachment_url(12)`, `{{ image 12 }}`.
const CALL =
  /(?:(?:attachment|image|media|thumbnail)\w{0,30}\(|\{[{%]\s{0,3}\w{0,30}(?:image|img|media|photo)\w{0,30}\s)[\s"']{0,4}([1-9]\d{0,14})(?![\w.])/gi;
// What a name that says nothing may hold: `12|full`, `12:full`, `post:12`, `3:12:145`, but not a time of day.
const PACKED = /^\S*[|^,]\S*$|^(?!tel:)[a-z_]+:(?:\/\/)?\d+$|^(?!\d\d?(?::\d\d){1,2}$)\d+(?::[\w-]+)+$/;
// A name, what joins it to its value in JSON, PHP or a builder's own syntax, and the numbers that follow.
const PAIR =
  /(?<![\w-])([a-zA-Z_][\w-]{0,80})(["']\s{0,9}(?::|=>|;)|[:^=]|\]=|\]?\[\d{0,4}\]=)\s{0,9}((?:(?:array\(|\s{0,9}- |a:\d+:\{|i:\d+;(?=[si]:)|s:\d+:|i:|[["'\s]){0,6}\d{1,15}(?![\w%/-]|\.\d|:\d)["']?[,;]?){1,500})/g;

/** Reads a value that is nothing but numbers, and says whether it was. */
export function readNumbers(text: string, key: Key | undefined, found: IdSink): boolean {
  if (!ONLY_NUMBERS.test(text)) return false;
  const ids = ID.test(text) ? [text] : text.split(/[\s,;|"'“”″‘’′[\]{}()]+/).filter((part) => ID.test(part));
  if (ids.length === 0) {
    readPacked(text, key, found);
    return true;
  }
  const meaning = meaningOf(ids.length > 1 ? keyOf(undefined, key) : key);
  if (meaning !== 'other') for (const id of ids) found(Number(id), meaning === 'media');
  return true;
}

/** Reads a short value that packs an ID with something else, as `123|full` or `id:123` do. */
export function readPacked(text: string, key: Key | undefined, found: IdSink): void {
  if (!key || text.length > 2000 || !/\d/.test(text)) return;
  const isJoined = /^\d+(?:[_/-]\d+)+$/.test(text);
  const ids = allMatches(isJoined ? /[1-9]\d{0,14}/g : /(?<=^|[|,;:^#]|:\/\/)[1-9]\d{0,14}(?=$|[|,;:^])/g, text);
  if (ids.length === 0) return;
  const meaning = meaningOf(key);
  const packed = meaning === 'unknown' ? PACKED.test(text) : meaning !== 'other';
  if (packed) for (const [id] of ids) found(Number(id), false);
}

/** Searches text that has no structure left to go by, for WordPress's class names and for numbers after a name. */
export function searchIds(text: string, key: Key | undefined, found: IdSink): void {
  if (!/\d/.test(text)) return;
  for (const [, marker = '', id] of /[_/-]\d/.test(text) ? allMatches(MARKER, text) : []) {
    found(Number(id), /^(?:wp-|attachment_)/.test(marker));
  }
  for (const [, id] of /\([\s"']{0,4}\d|\{[{%]/.test(text) ? allMatches(CALL, text) : []) found(Number(id), false);
  // Most text fails this cheap test, and is spared a search that tries every word.
  if (!/[:^=;>(][\s"'[-]{0,15}\d/.test(text)) return;
  for (const { 0: pair, 1: name = '', 2: joint, 3: numbers = '', index } of allMatches(PAIR, text)) {
    const own = keyOf(name, key);
    // "Room: 150" is prose, so a bare colon counts only after a word for media, or on a line of a field's YAML.
    const isYaml =
      key !== undefined &&
      /^[a-z_]+:\s[^;]*$/.test(pair) &&
      /\n[ -]*$/.test(text.slice(Math.max(0, index - 20), index)) &&
      /^\]?(?:[\r\n]|$)/.test(text.slice(index + pair.length, index + pair.length + 2));
    if (joint === ':' && !isYaml && !['media', 'likely'].includes(meaningOf(own))) continue;
    const list = numbers.replace(/array\(|- |a:\d+:\{|i:\d+;(?=[si]:)|s:\d+:|i:/g, ' ');
    readNumbers(list, own, (id) => found(id, name === 'attachment_id'));
  }
}
