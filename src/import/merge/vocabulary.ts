// These mirror `split_words` and `index_post_text`, which index a post when it is saved. A test holds them equal.
const SEPARATORS = ' \n<>"/.,';
const SHORTEST_BYTES = 3;
const LONGEST_BYTES = 64;
const EVERY_POST = 0;
const LONG_WORD = 1;

/** Each byte with its ASCII letter in lower case, or 0 for a separator. */
const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) =>
  SEPARATORS.includes(String.fromCharCode(byte)) ? 0 : byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte,
);

/** A word's record has these numbers, and then its bytes. Its place in the store stands for the word. */
const [KEY, READING, LENGTH] = [0, 1, 2];
const HEAD = 3;

/** A word takes several times the memory while it is a string. */
const MOST_ASKED = 10_000;

/** The different words of many posts, each with its search key. */
export interface Vocabulary {
  /** How many words it has met. */
  readonly size: number;
  /** The different words of one post, as places. It puts the ASCII letters of the texts into lower case. */
  read(texts: readonly Uint8Array[]): Int32Array;
  /** Asks for the keys of the words that have none yet, in their order. */
  learn(keysOf: (words: string[]) => Promise<readonly number[]>): Promise<void>;
  /** Turns the places of learnt words into their keys, in the order that spares PostgreSQL a sort. */
  toKeys(places: Int32Array): Int32Array;
}

/** A hash table over bytes. A `Map` would need a string cut out for each word of the site, at several times the cost. */
export function createVocabulary(): Vocabulary {
  let slots = new Int32Array(1024);
  let store = new Int32Array(4096);
  let storeBytes = Buffer.from(store.buffer);
  let used = 1;
  let size = 0;
  let reading = 0;
  const unlearnt: number[] = [];
  let found = new Int32Array(0);

  const [everyPost, longWord] = [EVERY_POST, LONG_WORD].map((key) => {
    const place = keep(new Uint8Array(0), 0, 0);
    store[place + KEY] = key;
    return place;
  }) as [number, number];

  const endOf = (place: number): number => startOf(place) + (store[place + LENGTH] ?? 0);

  function keep(text: Uint8Array, start: number, end: number): number {
    const place = used;
    used += HEAD + Math.ceil((end - start) / 4);
    if (used > store.length) {
      const larger = new Int32Array(store.length * 2);
      larger.set(store);
      [store, storeBytes] = [larger, Buffer.from(larger.buffer)];
    }
    store[place + LENGTH] = end - start;
    storeBytes.set(text.subarray(start, end), startOf(place));
    return place;
  }

  function isAt(place: number, text: Uint8Array, start: number, end: number): boolean {
    if (store[place + LENGTH] !== end - start) return false;
    for (let at = start, own = startOf(place); at < end; at++, own++) if (storeBytes[own] !== text[at]) return false;
    return true;
  }

  function slotOf(hash: number, text: Uint8Array, start: number, end: number): number {
    const last = slots.length - 1;
    for (let slot = (hash ^ (hash >>> 16)) & last; ; slot = (slot + 1) & last) {
      const place = slots[slot] ?? 0;
      if (place === 0 || isAt(place, text, start, end)) return slot;
    }
  }

  function add(slot: number, text: Uint8Array, start: number, end: number): number {
    const place = (slots[slot] = keep(text, start, end));
    unlearnt.push(place);
    if (++size * 2 < slots.length) return place;
    const places = slots.filter(Boolean);
    slots = new Int32Array(slots.length * 4);
    for (const other of places) {
      const hash = storeBytes.subarray(startOf(other), endOf(other)).reduce(mix, 0);
      slots[slotOf(hash, storeBytes, startOf(other), endOf(other))] = other;
    }
    return place;
  }

  function readText(text: Uint8Array, from: number): number {
    let count = from;
    for (let start = 0, end = 0; start < text.length; start = ++end) {
      let hash = 0;
      for (let byte; end < text.length && (byte = FOLDED[text[end] ?? 0]); end++) hash = mix(hash, (text[end] = byte));
      if (end - start < SHORTEST_BYTES) continue;
      let place = longWord;
      if (end - start <= LONGEST_BYTES) {
        const slot = slotOf(hash, text, start, end);
        place = slots[slot] || add(slot, text, start, end);
      }
      if (store[place + READING] === reading) continue;
      store[place + READING] = reading;
      found[count++] = place;
    }
    return count;
  }

  return {
    get size() {
      return size;
    },
    read(texts) {
      const most = texts.reduce((sum, { length }) => sum + Math.ceil(length / SHORTEST_BYTES), 1);
      if (most > found.length) found = new Int32Array(most * 2);
      reading++;
      found[0] = everyPost;
      return found.slice(
        0,
        texts.reduce((count, text) => readText(text, count), 1),
      );
    },
    async learn(keysOf) {
      while (unlearnt.length > 0) {
        const places = unlearnt.splice(0, MOST_ASKED);
        const keys = await keysOf(places.map((place) => storeBytes.toString('utf8', startOf(place), endOf(place))));
        for (const [index, place] of places.entries()) store[place + KEY] = keys[index] ?? 0;
      }
    },
    toKeys(places) {
      for (let index = 0; index < places.length; index++) places[index] = store[(places[index] ?? 0) + KEY] ?? 0;
      return places.sort();
    },
  };
}

const startOf = (place: number): number => (place + HEAD) * 4;
const mix = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x9e3779b1);
