/** WordPress's columns hold this many characters of a slug. */
export const SLUG_LENGTH = 200;

const pairs = (text: string): ReadonlyMap<string, string> =>
  new Map(text.split(/\s+/).map((pair) => [pair.slice(0, 1), pair.slice(1)]));

/** Letters that Unicode does not decompose into a plain letter and marks. */
const SPELLINGS = pairs(`ªa ºo ÆAE æae ÐD ðd ØO øo ÞTH þth ßs ĐD đd ĦH ħh ıi ĲIJ ĳij ĸk ĿL ŀl ŁL łl ŉn ŊN ŋn
  ŒOE œoe ŦT ŧt ſs ƏE ǝe əe ɑa €E £`);

const SPELLINGS_BY_LOCALE: [RegExp, ReadonlyMap<string, string>][] = [
  [/^de/, pairs('ÄAe äae ÖOe öoe ÜUe üue ßss ẞSS')],
  [/^da_DK$/, pairs('ÆAe æae ØOe øoe ÅAa åaa')],
  [/^(sr_RS|bs_BA)$/, pairs('ĐDJ đdj')],
];

// Western and central European, Romanian, Vietnamese and pinyin letters. Other scripts keep their marks.
const ACCENTED = /[ªº£€À-ÖØ-öø-ſƏƠơƯưǍ-ǝȘ-țɑəẞẠ-ỹ]/g;

/** Spells accented Latin letters in ASCII, as WordPress does for a site in this locale (its `WPLANG`). */
export function removeAccents(text: string, locale = ''): string {
  const local = SPELLINGS_BY_LOCALE.find(([pattern]) => pattern.test(locale))?.[1];
  const composed = text.normalize('NFC');
  return (locale === 'ca' ? composed.replaceAll('l·l', 'll') : composed).replace(
    ACCENTED,
    (letter) => local?.get(letter) ?? SPELLINGS.get(letter) ?? letter.normalize('NFD').charAt(0),
  );
}

const BECOMES_DASH = /%c2%a0|%e2%80%(?:8[0-9a]|9[134]|a[89f])|&(?:nbsp|ndash|mdash|#160|#8209|#8211|#8212);|\//g;
const VANISHES = new RegExp(
  [
    ...'\u00ad¡¿«»‹›‘’“”‚‛„‟•©®°…™´ˊ\u0300\u0301\u0304\u030c\u0341\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\ufeff\ufffc',
  ]
    .map((character) => encodeURIComponent(character).toLowerCase())
    .join('|'),
  'g',
);

/** The slug that WordPress saves for a title: lower case, with dashes, and other scripts percent-encoded. */
export function slugify(title: string, locale = ''): string {
  const encoded = percentEncoded(removeAccents(title, locale));
  return dashed(encoded.replace(BECOMES_DASH, '-').replace(VANISHES, '').replaceAll('%c3%97', 'x'));
}

/** A slug in the form that it is stored in, for looking it up. Accents and punctuation are encoded, not replaced. */
export const slugForQuery = (text: string): string => dashed(percentEncoded(text));

/** Cuts a slug to a length, never inside an encoded character. */
export function truncateSlug(slug: string, length: number): string {
  let kept = '';
  for (const [unit] of slug.matchAll(/%[c-f][0-9a-f](?:%[89ab][0-9a-f])*|%[0-9a-f]{2}|[^]/gu)) {
    if (kept.length + unit.length > length) break;
    kept += unit;
  }
  return kept;
}

function percentEncoded(text: string): string {
  const encoded = text
    .replace(/<(?![\s])[^>]*(?:>|$)/g, '')
    .replace(/%(?![0-9a-f]{2})/gi, '')
    .toLowerCase()
    .replace(/[^\0-\x7f]+/g, (run) => Buffer.from(run).toString('hex').replace(/../g, '%$&'));
  return truncateSlug(encoded, SLUG_LENGTH);
}

function dashed(text: string): string {
  return text
    .replace(/&.+?;/g, '')
    .replaceAll('.', '-')
    .replace(/[^%a-z0-9 _-]/g, '')
    .replace(/[ -]+/g, '-')
    .replace(/^-|-$/g, '');
}
