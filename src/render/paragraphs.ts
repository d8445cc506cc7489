import { splitHtml, tagName } from './html.js';

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const BLOCKS = names(`address area article aside blockquote caption col colgroup dd details div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li map menu nav ol p pre section style
  summary table tbody td tfoot th thead tr ul`);
/** Elements inside which a line break means something else, or nothing. */
const UNBROKEN = names('pre script style svg math textarea select object audio video');
const NO_BREAK_BEFORE = names('/p /li /div /dl /dd /dt /th /pre /td /ul /ol /figcaption');
const ENDS_PARAGRAPH = names('/div /address /form');

/** What stands between two paragraph breaks. A block's tags are breaks too, so they can only be at its ends. */
interface Run {
  opener: string;
  /** Text at the even positions, markup at the odd ones. */
  body: string[];
  closer: string;
}

/** Makes paragraphs of blank lines and `<br />` of single line breaks, as WordPress does for classic content. */
export function addParagraphs(html: string): string {
  const source = html.includes('\r') ? html.replace(/\r\n?/g, '\n') : html;
  return runsOf(source.replace(/<br\s*\/?>\s*<br\s*\/?>/g, '\n\n'))
    .map(runHtml)
    .join('');
}

function runsOf(html: string): Run[] {
  const runs: Run[] = [];
  const begin = (opener = ''): Run => {
    const run = { opener, body: [''], closer: '' };
    runs.push(run);
    return run;
  };
  const pieces = splitHtml(html);
  let run = begin();

  for (let index = 0; index < pieces.length; index++) {
    let piece = pieces[index] ?? '';
    if (index % 2 === 0) {
      piece.split(/\n[ \t\n]*\n/).forEach((text, nth) => {
        if (nth > 0) run = begin();
        run.body[run.body.length - 1] = text;
      });
      continue;
    }
    const name = tagName(piece);
    if (UNBROKEN.has(name) && !piece.endsWith('/>')) {
      while (index + 2 < pieces.length) {
        piece += `${pieces[++index]}${pieces[++index]}`;
        if (tagName(pieces[index] ?? '') === `/${name}`) break;
      }
    }
    if (BLOCKS.has(name)) {
      run = begin(piece);
      if (name === 'hr' || UNBROKEN.has(name)) run = begin();
    } else if (name.startsWith('/') && BLOCKS.has(name.slice(1))) {
      run.closer = piece;
      run = begin();
    } else run.body.push(name === 'br' && piece.length <= 5 ? '<br />' : piece, '');
  }
  return runs;
}

function runHtml({ opener, body, closer }: Run): string {
  if (body.length === 1 && body[0]?.trim() === '') return opener || closer ? `${opener}${closer}\n` : '';
  const opened = tagName(opener);
  const closed = tagName(closer);
  const text = body.map((piece, index) => (index % 2 === 0 ? withBreaks(piece, index, body, closed) : piece)).join('');
  const startsParagraph = !opener || opened === 'blockquote';
  const endsParagraph =
    !closer || closed === '/blockquote' || (!opener && body.length === 1 && ENDS_PARAGRAPH.has(closed));
  return `${opener}${startsParagraph ? '<p>' : ''}${text}${endsParagraph ? '</p>' : ''}${closer}\n`;
}

function withBreaks(text: string, index: number, body: readonly string[], closed: string): string {
  if (!text.includes('\n')) return text;
  const lines = text.split('\n');
  const isBlank = (line: string | undefined): boolean => line?.trim() === '';
  let result = '';
  lines.forEach((line, nth) => {
    if (nth === lines.length - 1) result += line;
    else if (nth === 0 && isBlank(line) && index === 0) result += '';
    else if (nth === 0 && isBlank(line) && body[index - 1] === '<br />') result += '\n';
    else if (nth === lines.length - 2 && index === body.length - 1 && isBlank(lines.at(-1)))
      result += closed === '' ? line : NO_BREAK_BEFORE.has(closed) ? `${line}\n` : `${line.trimEnd()}<br />\n`;
    else result += `${line.trimEnd()}<br />\n`;
  });
  return result;
}
