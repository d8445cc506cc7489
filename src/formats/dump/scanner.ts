import { badInput, type PressgateError } from '../../errors.js';

/** Thrown at the end of the bytes so far. The reader then goes back to its last mark, and waits for more. */
export const NEEDS_MORE = new Error('The scanner needs more input.');

/** No keyword, name or number is longer, so with this much in hand a pattern cannot match only part of one. */
const LOOKAHEAD = 1024;
const WORD = /[\w$\x80-\xFF]+/y;
const REST_OF_LINE = /[^\r\n]*/y;
const CONDITIONAL = /\/\*M?!(?!999999)\d*/y;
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

/** A position in MySQL text that arrives in pieces. The text has one character for each byte. */
export class Scanner {
  text = '';
  at = 0;
  ended = false;
  backslashEscapes = true;
  /** Whether lines outside strings end in CRLF, in which case something converted those inside strings too. */
  windowsLineEnds = false;
  private counted = { upTo: 0, line: 1 };

  constructor(private readonly onComment: (text: string) => void) {}

  /** Drops what has been read, and adds more. */
  append(more: string): void {
    this.counted = { upTo: 0, line: this.line() };
    this.text = this.text.slice(this.at) + more;
    this.at = 0;
  }

  /** Only call it at positions that the reader will not go back from. */
  line(): number {
    const passed = this.text.slice(this.counted.upTo, this.at);
    for (let at = passed.indexOf('\n'); at >= 0; at = passed.indexOf('\n', at + 1)) this.counted.line++;
    this.counted.upTo = Math.max(this.at, this.counted.upTo);
    return this.counted.line;
  }

  fault(cause: string): PressgateError {
    const line = this.line();
    return badInput(`Line ${line}: ${cause}`, { line });
  }

  unexpected(expected: string): PressgateError {
    if (this.at >= this.text.length) return this.truncated();
    const found = /^[ -~]*/.exec(this.text.slice(this.at, this.at + 40))?.[0];
    if (this.ended && /^[\w`.]*$/.test(this.text.slice(this.at))) return this.truncated();
    return this.fault(`expected ${expected}, but found ${found ? `"${found}"` : 'bytes that are not text'}.`);
  }

  truncated(): PressgateError {
    return this.fault('the dump ends in the middle of a statement, so it was cut short. Make or download it again.');
  }

  /** Skips space and comments, and returns the next character: none at the end. A conditional comment is code. */
  peek(): string {
    for (;;) {
      if (!this.ended && this.at + LOOKAHEAD > this.text.length) throw NEEDS_MORE;
      const next = this.text.charAt(this.at);
      if (next > '/' || next === '') return next;
      if (next === '\n') this.windowsLineEnds = this.text[this.at - 1] === '\r';
      if (next <= ' ') this.at++;
      else if (next === '#' || (next === '-' && /^--(?:[\s-]|$)/.test(this.text.slice(this.at, this.at + 3))))
        this.onComment(this.restOfLine());
      else if (next === '*' && this.text[this.at + 1] === '/') this.at += 2;
      else if (next !== '/' || this.text[this.at + 1] !== '*') return next;
      else if (!this.match(CONDITIONAL)) this.at = this.find('*/', this.at + 2) + 2;
    }
  }

  restOfLine(): string {
    return this.match(REST_OF_LINE) ?? '';
  }

  /** Passes what a sticky pattern matches here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    if (pattern.lastIndex === this.text.length && !this.ended) throw NEEDS_MORE;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  take(symbol: string): boolean {
    this.peek();
    const found = this.text.startsWith(symbol, this.at);
    if (found) this.at += symbol.length;
    return found;
  }

  expect(symbol: string): void {
    if (!this.take(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  word(): string | undefined {
    this.peek();
    return this.match(WORD);
  }

  /** Passes the next word if it is one of these, which are given in capitals. */
  keyword(...words: string[]): string | undefined {
    this.peek();
    const start = this.at;
    const word = this.match(WORD)?.toUpperCase();
    if (word && words.includes(word)) return word;
    this.at = start;
    return undefined;
  }

  name(): string {
    const name = ['`', '"', "'"].includes(this.peek()) ? this.quoted() : this.word();
    if (name === undefined) throw this.unexpected('a name');
    return Buffer.from(name, 'latin1').toString();
  }

  /** The bytes of the string or quoted name that starts here. */
  quoted(): string {
    const { text, at: start } = this;
    const quote = text.charAt(start);
    const escapes = this.backslashEscapes && quote !== '`';
    let end = this.find(quote, start + 1);
    for (; ; end = this.find(quote, end + 1)) {
      let slashes = 0;
      while (escapes && text[end - 1 - slashes] === '\\') slashes++;
      if (slashes % 2 === 1) continue;
      if (end + 1 === text.length && !this.ended) throw NEEDS_MORE;
      if (text[end + 1] !== quote) break;
      end++;
    }
    this.at = end + 1;
    let body = text.slice(start + 1, end);
    if (this.windowsLineEnds) body = body.replaceAll('\r\n', '\n');
    if (!escapes || !body.includes('\\')) return body.includes(quote) ? body.replaceAll(quote + quote, quote) : body;
    return body.replace(quote === "'" ? /\\[^]|''/g : /\\[^]|""/g, (pair) => ESCAPES[pair.charAt(1)] ?? pair.charAt(1));
  }

  private find(needle: string, from: number): number {
    const found = this.text.indexOf(needle, from);
    if (found < 0) throw this.ended ? this.truncated() : NEEDS_MORE;
    return found;
  }
}
