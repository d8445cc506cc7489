/** How strings are written, under a mode and a character set. */
export interface Quoting {
  /** The quotes between which a backslash escapes. */
  readonly escapesIn: string;
  /** A pattern for a character of two bytes, where the second may look like a backslash or a backtick. */
  readonly wide?: string | undefined;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '0': '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1A',
  '%': '\\%',
  _: '\\_',
};

const SHIFT_JIS = String.raw`[\x81-\x9F\xE0-\xFC][\x40-\x7E\x80-\xFC]`;
const GBK = String.raw`[\x81-\xFE][\x40-\x7E\x80-\xFE]`;
const WIDE = new Map([
  ['sjis', SHIFT_JIS],
  ['cp932', SHIFT_JIS],
  ['gbk', GBK],
  ['gb18030', GBK],
  ['big5', String.raw`[\xA1-\xF9][\x40-\x7E\xA1-\xFE]`],
]);

export function quotingOf(mode: string, charset: string): Quoting {
  // Under ANSI_QUOTES, double quotes hold a name.
  const quotes = /\bANSI(?:_QUOTES)?\b/.test(mode) ? `'` : `'"`;
  return { escapesIn: mode.includes('NO_BACKSLASH_ESCAPES') ? '' : quotes, wide: WIDE.get(charset) };
}

const unescaped = (pair: string): string => ESCAPES[pair.charAt(1)] ?? pair.charAt(1);

/** The bytes that the text between two quotes stands for. */
export function unescapeString(body: string, quote: string, { escapesIn, wide }: Quoting): string {
  if (!body.includes('\\') || !escapesIn.includes(quote))
    return body.includes(quote) ? body.replaceAll(quote + quote, quote) : body;
  if (!wide) return body.replace(quote === "'" ? /\\[^]|''/g : /\\[^]|""/g, unescaped);
  const piece = new RegExp(`${wide}|\\\\[^]|${quote}${quote}`, 'g');
  return body.replace(piece, (pair) => (pair > '\x7F' ? pair : unescaped(pair)));
}
