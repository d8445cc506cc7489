import type { PressgateError } from '../../errors.js';
import { ArrivingText } from '../arriving-text.js';
import type { Piece } from './field-text.js';

const CDATA = '<![CDATA[';
const TAG_END = /\s*>/y;
const STRUCTURE = /<\/?(?:item|channel|wp:\w+)>/y;

function isClosingTag(text: string, at: number, name: string): boolean {
  TAG_END.lastIndex = at + name.length + 2;
  return text[at + 1] === '/' && text.startsWith(name, at + 2) && TAG_END.test(text);
}

/** A position in XML that arrives in pieces. */
export class Markup extends ArrivingText {
  truncated(): PressgateError {
    const last = /(?:Fatal error|Maximum execution time|Allowed memory size|critical error)[^\n]{0,160}/.exec(
      this.text.slice(-4000),
    );
    const reason = last ? ` by PHP ("${last[0].replace(/<[^>]*>?|[^ -~]/g, '')}")` : '';
    this.at = this.text.length;
    return this.fault(`the file ends before </rss>, so it was cut short${reason}. Export or download it again.`);
  }

  /** Reads the content of a field from `start`, and passes its closing tag. Markup inside it is taken as text. */
  content(name: string, start: number): { pieces: Piece[]; mended: boolean } {
    const { text } = this;
    const pieces: Piece[] = [];
    let from = start;
    let tagEnd = -1;
    for (let at = this.find('<', from); ; at = this.find('<', at)) {
      if (tagEnd < at) tagEnd = this.find('>', at);
      const isCdata = text.startsWith(CDATA, at);
      const closes = !isCdata && isClosingTag(text, at, name);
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
