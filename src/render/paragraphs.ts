import { splitHtml, tagName } from './html.js';

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const BLOCKS = names(`address area article aside blockquote caption col colgroup dd details div dl dt fieldset
  figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li map menu nav ol p pre section style
  summary table tbody td tfoot th thead tr ul`);
/** Elements inside which a line break means something else, or nothing. */
const UNBROKEN = names('pre script style svg math textarea select object audio video');
const NO_BREAK_BEFORE = names('p li div dl dd dt th thead pre td ul ol');
const ENDS_PARAGRAPH = names('/div /address /form');
const BREAK = '<br />';
const PRE_OR_TWO_BREAKS = /(<pre[\s>][^]*?(?:<\/pre>|$))|<br\s*\/?>\s*<br\s*\/?>/g;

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
  const runs = runsOf(source.replace(PRE_OR_TWO_BREAKS, (_, pre?: string) => pre ?? '\n\n')).filter(
    (run) => run.opener || run.closer || !isBlank(run),
  );
  return runs.map((run, index) => runHtml(run, runs[index + 1])).join('');
}

const isBlank = ({ body }: Run): boolean => body.length === 1 && body[0]?.trim() === '';
const takesNoBreak = (tag: string): boolean => NO_BREAK_BEFORE.has(tagName(tag).replace('/', ''));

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
      // A figure's caption is neither in a paragraph nor a break between two.
      if (tagName(pieces[index - 1] ?? '') === '/figcaption') piece = piece.trimStart();
      if (tagName(pieces[index + 1] ?? '') === 'figcaption') piece = piece.trimEnd();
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
    } else run.body.push(name === 'br' && piece.length <= 5 ? BREAK : piece, '');
  }
  return runs;
}

function runHtml(run: Run, next: Run | undefined): string {
  const { opener, body, closer } = run;
  if (isBlank(run)) return `${opener}${closer}\n`;
  const opened = tagName(opener);
  const closed = tagName(closer);
  const isCaption = body[0] === '' && tagName(body[1] ?? '') === 'figcaption';
  const startsParagraph = (!opener && !isCaption) || opened === 'blockquote';
  const endsParagraph =
    !closer || closed === '/blockquote' || (!opener && body.length === 1 && ENDS_PARAGRAPH.has(closed));

  let text = body
    .map((piece, index) => {
      if (index % 2 === 1) return piece;
      const start = index === 0 && !opener ? piece.replace(/^\s*\n/, '') : piece;
      return withBreaks(index === body.length - 1 && !closer ? withoutLastLine(start) : start, body[index - 1]);
    })
    .join('');
  // A block's edge breaks the line already, whether the break was written or made.
  text = text.replace(/^\s*<br \/>/, '');
  if (endsParagraph || takesNoBreak(closer)) text = withoutLastBreak(text);
  // A list item's one line, before a nested list or another block, was never a paragraph.
  if (opened === 'li' && !closer && !text.includes('\n'))
    return `${opener}${text}${next?.opener && !takesNoBreak(next.opener) ? BREAK : ''}\n`;
  return `${opener}${startsParagraph ? '<p>' : ''}${text}${endsParagraph ? '</p>' : ''}${closer}\n`;
}

/** Blank space that ends in a new line is part of the paragraph break after it. */
function withoutLastLine(text: string): string {
  const end = text.indexOf('\n', text.trimEnd().length);
  return end === -1 ? text : text.slice(0, end);
}

function withoutLastBreak(text: string): string {
  const trimmed = text.trimEnd();
  return trimmed.endsWith(BREAK) ? trimmed.slice(0, -BREAK.length) + text.slice(trimmed.length) : text;
}

function withBreaks(text: string, tagBefore: string | undefined): string {
  if (!text.includes('\n')) return text;
  const lines = text.split('\n');
  const last = lines.pop();
  const ended = lines.map((line, nth) =>
    nth === 0 && tagBefore === BREAK && line === '' ? '\n' : `${line.trimEnd()}${BREAK}\n`,
  );
  return `${ended.join('')}${last}`;
}
