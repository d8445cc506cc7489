import { checkLimit } from '../limits.js';

export const escapeLike = (text: string): string => text.replace(/[\\%_]/g, '\\$&');

const ESCAPES = new Map([
  ['\\b', '\\y'],
  ['\\B', '\\Y'],
  ['\\z', '\\Z'],
  ['\\Z', '(?=\\n?$)'],
  ['\\h', '[ \\t]'],
  ['\\R', '(?:\\r\\n|[\\r\\n])'],
  ['\\N', '[^\\n]'],
]);
const CLASSES = new Map([
  ['L', 'alpha'],
  ['Lu', 'upper'],
  ['Ll', 'lower'],
  ['N', 'digit'],
  ['Nd', 'digit'],
  ['P', 'punct'],
  ['Z', 'space'],
  ['Zs', 'space'],
]);

const TOKEN = new RegExp(
  [
    /\\Q.*?(?:\\E|$)/,
    /\\[pPx]\{\w+\}|\\x[\da-fA-F]{1,2}|\\./,
    /\[\^?\]?(?:\[:[<>\w]+:\]|\\.|[^\]\\])*\]/,
    /\(\?(?:P?<\w+>|>)/,
    /(?:[*+?]|\{\d+(?:,\d*)?\})\+/,
    /[.$^]|\{(?!\d+(?:,\d*)?\})/,
  ]
    .map((part) => part.source)
    .join('|'),
  'gs',
);

export interface Pattern {
  readonly source: string;
  readonly ignoresCase: boolean;
}

/** Turns MariaDB's regular expressions, which are Perl's, into PostgreSQL's. */
export function translatePattern(pattern: string, ignoresCase: boolean): Pattern {
  checkLimit('patternLength', pattern.length);
  const [prefix = '', on = '', off = ''] = /^\(\?([ims]*)(?:-([ims]+))?\)/.exec(pattern) ?? [];
  const source = pattern.slice(prefix.length).replace(TOKEN, (token) => {
    if (token === '.') return on.includes('s') ? '.' : '[^\\n]';
    if (token === '^') return on.includes('m') ? '(?:^|(?<=\\n))' : '^';
    if (token === '$') return on.includes('m') ? '(?=\\n|$)' : '(?=\\n?$)';
    if (token === '{') return '\\{';
    if (token.startsWith('\\Q')) return token.replace(/^\\Q|\\E$/g, '').replace(/[!-/:-@[-^`{-~]/g, '\\$&');
    if (token.startsWith('\\')) return ESCAPES.get(token) ?? translateEscape(token, '[', ']');
    if (token.startsWith('['))
      return token.replace(/\\[px]\{\w+\}|\\x[\da-fA-F]{1,2}|\\./g, (escape) => translateEscape(escape, '', ''));
    if (token.startsWith('(')) return token === '(?>' ? '(?:' : '(';
    // A possessive quantifier only spares backtracking.
    return token.slice(0, -1);
  });
  return { source, ignoresCase: on.includes('i') || (ignoresCase && !off.includes('i')) };
}

function translateEscape(escape: string, open: string, close: string): string {
  const body = escape.slice(2).replace(/[{}]/g, '');
  if (escape.startsWith('\\x') && body !== '') return `\\U${body.padStart(8, '0')}`;
  const named = /^\\p/i.test(escape) && CLASSES.get(body);
  return named ? `${open}${escape.startsWith('\\P') ? '^' : ''}[:${named}:]${close}` : escape;
}
