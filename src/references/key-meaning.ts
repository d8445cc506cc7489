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
// `columns` is a count, while `column_2` may hold anything.
const KEPT_AS_IS = /^(?:..?|.*ss|cols|columns|has|radius|rows)$/;

/** The key of a member. Positions add nothing to the name of their list. */
export function keyOf(name: string | undefined, parent: Key | undefined): Key {
  if (name !== undefined && !/^\d*$/.test(name)) return { name, parent };
  return { name: parent?.name ?? '', parent: parent?.parent, lenient: true };
}

/** English puts the noun last, so `size_chart_image` is an image and `image_size` is a size. */
export function meaningOf(key: Key | undefined): Meaning {
  let isId = false;
  for (let at = key, step = 0; at && step < MAX_ANCESTORS; at = at.parent, step++) {
    const all = wordsOf(at.name);
    if (all.includes('per') || all.join(' ').endsWith(' to show')) return isId ? 'unknown' : 'other';
    const cut = all.findIndex((word, index) => index > 0 && WORDS.PREPOSITION.has(word));
    const phrase = cut > 0 && !WORDS.MEDIA.has(all.at(-1) ?? '') ? all.slice(0, cut) : all;
    isId ||= phrase.at(-1) === 'id';
    if (cut > 0 && ['number', 'no'].includes(all[cut - 1] ?? '')) return 'other';
    const noun = phrase.findLast((word) => !WORDS.MODIFIER.has(word));
    if (noun !== undefined)
      return meaningOfNoun(noun, phrase, { isId, own: step === 0, lenient: key?.lenient ?? false });
  }
  return 'unknown';
}

function meaningOfNoun(
  noun: string,
  phrase: readonly string[],
  { isId, own, lenient }: { isId: boolean; own: boolean; lenient: boolean },
): Meaning {
  const first = phrase[0] ?? '';
  if (WORDS.MEDIA.has(noun)) return WORDS.FLAG.has(first) || WORDS.BOUND.has(first) ? 'unknown' : 'media';
  if (WORDS.MEDIA_LIKE.has(noun)) return 'likely';
  // `image_user` may be a user's picture, while `user_id` and `default_category` are not.
  const mentionsMedia = phrase.some((word) => WORDS.MEDIA.has(word));
  if (WORDS.OTHER_THING.has(noun)) return mentionsMedia ? 'unknown' : 'other';
  if (isId) return own && !mentionsMedia && WORDS.OTHER_THING_ID.has(noun) ? 'other' : 'unknown';
  if (WORDS.MEASURE.has(noun) || WORDS.BOUND.has(first)) return 'other';
  return WORDS.SOFT_MEASURE.has(noun) && !lenient ? 'other' : 'unknown';
}

/** Lower-case and singular. "Full width" names a variant of an image, and no width. */
function wordsOf(name: string): string[] {
  return name
    .slice(-120)
    .replace(/IDs\b/g, 'Ids')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/(?:full|half)[^a-z]?(?:width|size|height)/g, ' ')
    .split(/[^\p{L}]+/u)
    .filter(Boolean)
    .map((word) => (KEPT_AS_IS.test(word) ? word : word.replace(/ies$/, 'y').replace(/s$/, '')));
}
