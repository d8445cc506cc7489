import { LRUCache } from 'lru-cache';
import * as WORDS from './key-words.js';

/** The name that a value is stored under, and the names around that: a meta key, a property, a block, a tag. */
export interface Key {
  readonly name: string;
  readonly parent?: Key | undefined;
  /** Whether the name alone is weak evidence: the value is one of a list, or its field was named by a person. */
  readonly lenient?: boolean;
}

/** What a key says about a whole number under it. `likely` and `unknown` both give a possible use. */
export type Meaning = 'media' | 'likely' | 'unknown' | 'other';

const MAX_ANCESTORS = 6;
// `columns` and `views` are counts, while `column_2` and `front_view` may hold anything.
const KEPT_AS_IS = /^(?:..?|.*ss|bedrooms|cols|columns|has|preis|radius|rows|seconds|views)$/;
// The letters between the digits of `field_64b7fee` spell a word only by chance.
const GENERATED_NAME = /(?<![a-z\d])(?=[a-z]*\d+[a-z]+\d|\d+[a-z]{3})[a-z\d]{5,}/g;
// "Full width", "large size" and "number 2" say which image, and measure nothing.
const VARIANT_NAME =
  /(?:full|half)[^a-z]?(?:width|size|height)|(?<=(?:image|img|logo|photo)[^a-z])(?:(?:small|large)[^a-z]size|num(?:ber)?[^a-z]?\d)/g;

/** The key of a member. Positions add nothing to the name of their list. */
export function keyOf(name: string | undefined, parent: Key | undefined): Key {
  if (name !== undefined && !/^\d*$/.test(name)) return { name, parent };
  return { name: parent?.name ?? '', parent: parent?.parent, lenient: true };
}

/** English puts the noun last, so `size_chart_image` is an image and `image_size` is a size. */
export function meaningOf(key: Key | undefined): Meaning {
  // A theme names its own menu places, and each holds a term.
  if (key?.parent?.name === 'nav_menu_locations') return 'other';
  let isId = false;
  let lenient = false;
  for (let at = key, step = 0; at && step < MAX_ANCESTORS; at = at.parent, step++) {
    const all = wordsOf(at.name);
    lenient ||= isLenient(at);
    // `price_per_night_icon` and `year_in_review_image_id` are images, while `items_per_slide` is a count.
    const lastAt = all.findLastIndex((word) => !WORDS.MODIFIER.has(word));
    const endsInMedia = isMediaWord(all[lastAt] ?? '') && all[lastAt - 1] !== 'per';
    if ((all.includes('per') && !endsInMedia) || all.join(' ').endsWith(' to show')) {
      return isId || (lenient && all.some(isMediaWord)) ? 'unknown' : 'other';
    }
    const cut = all.findIndex((word, index) => index > 0 && WORDS.PREPOSITION.has(word));
    const phrase = cut > 0 && !endsInMedia ? all.slice(0, cut) : all;
    isId ||= phrase.at(-1) === 'id';
    if (cut > 0 && ['number', 'no'].includes(all[cut - 1] ?? '')) return 'other';
    const noun = phrase.findLast((word) => !WORDS.MODIFIER.has(word));
    if (noun !== undefined) return meaningOfNoun(noun, phrase, { isId, own: step === 0, lenient });
  }
  return 'unknown';
}

/** `day_2` is one of a series. Advanced Custom Fields keeps a person's names in its options pages and its blocks. */
const isLenient = ({ name, parent, lenient }: Key): boolean =>
  Boolean(lenient) ||
  /^options_|[a-z][_-]?\d{1,2}$/.test(name.slice(0, 120)) ||
  Boolean(parent?.parent?.name.startsWith('acf/'));

const isMediaWord = (word: string): boolean => WORDS.MEDIA.has(word) || WORDS.MEDIA_LIKE.has(word);

function meaningOfNoun(
  noun: string,
  phrase: readonly string[],
  { isId, own, lenient }: { isId: boolean; own: boolean; lenient: boolean },
): Meaning {
  const first = phrase[0] ?? '';
  if (WORDS.MEDIA.has(noun)) return WORDS.FLAG.has(first) || WORDS.BOUND.has(first) ? 'unknown' : 'media';
  if (WORDS.MEDIA_LIKE.has(noun)) return 'likely';
  // `image_user` may be a user's picture, while `user_id` and `default_category` are not.
  const mentionsMedia = phrase.some(isMediaWord);
  if (WORDS.OTHER_THING.has(noun)) return mentionsMedia ? 'unknown' : 'other';
  if (isId) return own && !mentionsMedia && WORDS.OTHER_THING_ID.has(noun) ? 'other' : 'unknown';
  if ((mentionsMedia && WORDS.WHICH_IMAGE.has(noun)) || (!own && WORDS.PAGE_PART.has(noun))) return 'unknown';
  if (WORDS.MEASURE.has(noun) || WORDS.BOUND.has(first)) return 'other';
  return WORDS.SOFT_MEASURE.has(noun) && !lenient ? 'other' : 'unknown';
}

/** A site uses few names, and each of them on thousands of posts. */
const SPLIT_NAMES = new LRUCache<string, readonly string[]>({ max: 2000 });

function wordsOf(name: string): readonly string[] {
  const ending = name.slice(-120);
  let words = SPLIT_NAMES.get(ending);
  if (!words) {
    // The copy lets go of the text that the name was cut from.
    const copy = structuredClone(ending);
    SPLIT_NAMES.set(copy, (words = splitName(copy)));
  }
  return words;
}

/** Lower-case and singular. */
function splitName(name: string): string[] {
  return name
    .replace(/IDs\b/g, 'Ids')
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(GENERATED_NAME, 'unnamed')
    .replace(VARIANT_NAME, ' ')
    .replace(/(?:zip|postal|post)[^a-z]code/, 'postcode')
    .split(/[^\p{L}]+/u)
    .filter(Boolean)
    .map((word) => (KEPT_AS_IS.test(word) ? word : word.replace(/ies$/, 'y').replace(/s$/, '')));
}
