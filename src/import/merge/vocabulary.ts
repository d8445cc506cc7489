// These mirror `split_words` and `index_post_text`, which index a post when it is saved. A test holds them equal.
const SEPARATORS = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(' \n<>"/.,'.includes(String.fromCharCode(code))),
);
const SHORTEST_BYTES = 3;
const LONGEST_BYTES = 64;
const EVERY_POST = 0;
const LONG_WORD = 1;

const SLOT_BITS = 18;

export interface Words {
  readonly keys: number[];
  /** Words whose keys are not known. */
  readonly unknown: string[];
}

/** The search keys of words that were met before. A word that lands in another's slot takes its place. */
export interface Vocabulary {
  learn(word: string, key: number): void;
  /** The words of one post. */
  read(texts: readonly string[]): Words;
}

interface Known {
  readonly word: string;
  readonly key: number;
  /** The last reading that met it. */
  reading: number;
}

const mix = (hash: number, code: number): number => Math.imul(hash ^ code, 0x9e3779b1);
const slotOf = (hash: number): number => hash >>> (32 - SLOT_BITS);

/** A `Map` would need a string cut out for each word of the site, which takes about twice as long. */
export function createVocabulary(): Vocabulary {
  const slots = Array.from<Known | undefined>({ length: 2 ** SLOT_BITS });
  let reading = 0;

  function readText(text: string, words: Words): void {
    for (let start = 0, end = 0; start < text.length; start = ++end) {
      let hash = 0;
      for (; end < text.length; end++) {
        const code = text.charCodeAt(end);
        if (code < SEPARATORS.length && SEPARATORS[code]) break;
        hash = mix(hash, code);
      }
      if (end === start) continue;
      const known = slots[slotOf(hash)];
      if (!known || !standsAt(known.word, text, start, end)) addUnknown(text.slice(start, end), words);
      else if (known.reading !== reading) {
        known.reading = reading;
        words.keys.push(known.key);
      }
    }
  }

  return {
    learn(word, key) {
      let hash = 0;
      for (let at = 0; at < word.length; at++) hash = mix(hash, word.charCodeAt(at));
      slots[slotOf(hash)] = { word, key, reading };
    },
    read(texts) {
      const words: Words = { keys: [EVERY_POST], unknown: [] };
      reading++;
      for (const text of texts) readText(text, words);
      return words;
    },
  };
}

function standsAt(word: string, text: string, start: number, end: number): boolean {
  if (word.length !== end - start) return false;
  for (let at = 0; at < word.length; at++) if (word.charCodeAt(at) !== text.charCodeAt(start + at)) return false;
  return true;
}

function addUnknown(word: string, words: Words): void {
  const bytes = Buffer.byteLength(word);
  if (bytes > LONGEST_BYTES) words.keys.push(LONG_WORD);
  else if (bytes >= SHORTEST_BYTES) words.unknown.push(word);
}
