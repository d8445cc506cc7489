import { badInput, type PressgateError } from '../../errors.js';
import type { Piece } from './field-text.js';

/** Thrown at the end of the bytes so far. The reader then goes back to its last mark, and waits for more. */
export const NEEDS_MORE = new Error('The reader needs more input.');

const CDATA = '<![CDATA[';
const STRUCTURE = /<\/?(?:item|channel|wp:\w+)>/y;

/** A position in XML that arrives in pieces. The text has one character for each byte. */
export class Markup {
  text = '';
  at = 0;
  ended = false;
  private counted = { upTo: 0, line: 1 };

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

  truncated(): PressgateError {
    const last = /(?:Fatal error|Maximum execution time|Allowed memory size|critical error)[^\n]{0,160}/.exec(
      this.text.slice(-4000),
    );
    const reason = last ? ` by PHP ("${last[0].replace(/<[^>]*>?|[^ -~]/g, '')}")` : '';
    this.at = this.text.length;
    return this.fault(`the file ends before </rss>, so it was cut short${reason}. Export or download it again.`);
  }

  find(needle: string, from: number): number {
    const found = this.text.indexOf(needle, from);
    if (found < 0) throw this.ended ? this.truncated() : NEEDS_MORE;
    return found;
  }

  /** Reads the content of a field from `start`, and passes its closing tag. Markup inside it is taken as text. */
  content(name: string, start: number): { pieces: Piece[]; mended: boolean } {
    const { text } = this;
    const pieces: Piece[] = [];
    let from = start;
    for (let at = this.find('<', from); ; at = this.find('<', at)) {
      const tagEnd = this.find('>', at);
      const isCdata = text.startsWith(CDATA, at);
      const closes = !isCdata && text.slice(at, tagEnd).trimEnd() === `</${name}`;
      if (!isCdata && !closes) {
        if (pieces[0]) return this.unsplitCdata(name, start);
        STRUCTURE.lastIndex = at++;
        if (STRUCTURE.test(text)) throw this.fault(`<${name}> is never closed.`);
        continue;
      }
      const bytes = text.slice(from, at);
      if (pieces[0] && bytes.includes(']]>')) return this.unsplitCdata(name, start);
      if (bytes) pieces.push({ bytes, isCdata: false });
      if (closes) {
        this.at = tagEnd + 1;
        return { pieces, mended: false };
      }
      const end = this.find(']]>', at);
      pieces.push({ bytes: text.slice(at + CDATA.length, end), isCdata: true });
      from = at = end + 3;
    }
  }

  /** Old exporters wrapped text in CDATA even if it held `]]>` itself, as a script does. The closing tag tells. */
  private unsplitCdata(name: string, start: number): { pieces: Piece[]; mended: boolean } {
    const end = this.find(`</${name}>`, start);
    const whole = this.text.slice(start, end).trim();
    const isWrapped = whole.startsWith(CDATA) && whole.endsWith(']]>');
    if (!isWrapped || whole.includes(`<${name}>`))
      throw this.fault(`<${name}> is never closed, or its CDATA is broken.`);
    this.at = end + name.length + 3;
    return {
      pieces: [{ bytes: whole.slice(CDATA.length, -3).replaceAll(`]]]]>${CDATA}>`, ']]>'), isCdata: true }],
      mended: true,
    };
  }
}
