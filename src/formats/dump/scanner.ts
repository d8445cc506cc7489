import type { PressgateError } from '../../errors.js';
import { ArrivingText, NEEDS_MORE } from '../arriving-text.js';
import { isIntactSerialized } from '../php.js';
import { looksSerialized } from '../repair-serialized.js';
import { unescapeString, type Quoting } from './strings.js';

/** No keyword, name or number is longer, so with this much in hand a pattern cannot match only part of one. */
const LOOKAHEAD = 1024;
const BYTE_ORDER_MARK = '\xEF\xBB\xBF';
const WORD = /[\w$\x80-\xFF]+/y;
const REST_OF_LINE = /[^\r\n]*/y;
const CONDITIONAL = /\/\*M?!(?!999999)\d*/y;

const hexOf = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');

/** A position in MySQL text that arrives in pieces. */
export class Scanner extends ArrivingText {
  delimiter = ';';
  quoting: Quoting = { escapesIn: `'"` };
  /** Whether lines outside strings end in CRLF, in which case something converted those inside strings too. */
  windowsLineEnds = false;
  /** Set at an expression that only a server could work out. */
  metUnknown = false;

  constructor(private readonly onComment: (text: string) => void) {
    super();
  }

  unexpected(expected: string): PressgateError {
    if (this.at >= this.text.length) return this.truncated();
    const ahead = Buffer.from(this.text.slice(this.at, this.at + 40), 'latin1').toString();
    // A space that is not ASCII's would look like one that is.
    const found = /^(?:[ -~]|\p{Zs})*/u.exec(ahead)?.[0].replace(/[^ -~]/g, (space) => `<U+${hexOf(space)}>`);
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
      if (next === ',' || next === "'" || (next > '/' && next !== '\xEF') || next === '') return next;
      if (next === '\n') this.windowsLineEnds = this.text[this.at - 1] === '\r';
      if (next <= ' ') this.at++;
      // phpMyAdmin starts each piece of a UTF-16 file with one.
      else if (next === '\xEF' && this.text.startsWith(BYTE_ORDER_MARK, this.at)) this.at += 3;
      else if (next === '#' || (next === '-' && /^--(?:[\s-]|$)/.test(this.text.slice(this.at, this.at + 3))))
        this.onComment(this.restOfLine());
      else if (next === '*' && this.text[this.at + 1] === '/' && this.text[this.at + 2] !== '*') this.at += 2;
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
    const { text, at: start, quoting } = this;
    const quote = text.charAt(start);
    const escapes = quoting.escapesIn.includes(quote);
    const end = quoting.wide ? this.endOfWide(quote, escapes, quoting.wide) : this.endOf(quote, escapes);
    this.at = end + 1;
    const body = text.slice(start + 1, end);
    const value = unescapeString(body, quote, quoting);
    if (!this.windowsLineEnds || !body.includes('\r\n')) return value;
    // The lengths in serialized PHP tell that its line ends were its own.
    if (looksSerialized(value) && isIntactSerialized(Buffer.from(value, 'latin1').toString())) return value;
    return unescapeString(body.replaceAll('\r\n', '\n'), quote, quoting);
  }

  private endOf(quote: string, escapes: boolean): number {
    const { text } = this;
    for (let end = this.find(quote, this.at + 1); ; end = this.find(quote, end + 1)) {
      let slashes = 0;
      while (escapes && text[end - 1 - slashes] === '\\') slashes++;
      if (slashes % 2 === 1) continue;
      if (end + 1 === text.length && !this.ended) throw NEEDS_MORE;
      if (text[end + 1] !== quote) return end;
      end++;
    }
  }

  /** Only from the start of a string can one tell a backslash from the second half of a character. */
  private endOfWide(quote: string, escapes: boolean, wide: string): number {
    const piece = new RegExp(`${wide}|${escapes ? '\\\\[^]|' : ''}${quote}${quote}?`, 'g');
    piece.lastIndex = this.at + 1;
    for (let found = piece.exec(this.text); found; found = piece.exec(this.text))
      if (found[0] === quote && (this.ended || piece.lastIndex < this.text.length)) return found.index;
    throw this.ranOut();
  }
}
