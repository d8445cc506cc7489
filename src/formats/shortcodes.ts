export interface Shortcode {
  readonly name: string;
  /** By lower-case name. */
  readonly attributes: Readonly<Record<string, string>>;
  /** The values that have no name, as the address in `[audio https://…]`. */
  readonly positional: readonly string[];
  /** What it encloses, unparsed. Undefined if it has no closing tag. */
  readonly content: string | undefined;
  /** Written `[[name]]`, to be shown as `[name]` and not run. */
  readonly escaped: boolean;
  /** Where it stands in the text, with its closing tag and any escaping brackets. */
  readonly start: number;
  readonly end: number;
}

export interface ShortcodeOptions {
  /** Only these names are shortcodes. By default, every name is. */
  readonly names?: { has(name: string): boolean };
  /** A text of the same length in which to look for brackets, so that a caller can hide some. */
  readonly outline?: string;
}

const ATTRIBUTE = /([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s'"]+))(?=\s|$)|(?:"([^"]*)"|'([^']*)')(?=\s|$)|(\S+)/g;

/** The outermost shortcodes of a text, in order. Never fails, and takes linear time. */
export function parseShortcodes(text: string, { names, outline = text }: ShortcodeOptions = {}): Shortcode[] {
  const found: Shortcode[] = [];
  const opener = /\[([\w-]+)/g;
  let closers: Map<string, number[]> | undefined;

  for (let match; (match = opener.exec(outline));) {
    const name = match[1] ?? '';
    if (names && !names.has(name)) continue;
    const bracket = outline.indexOf(']', opener.lastIndex);
    if (bracket === -1) break;

    const selfClosing = outline[bracket - 1] === '/';
    const closer = selfClosing ? undefined : firstAfter((closers ??= closersOf(outline)).get(name), bracket);
    const end = closer === undefined ? bracket + 1 : closer + name.length + 3;
    const escaped = outline[match.index - 1] === '[' && outline[end] === ']';
    const margin = escaped ? 1 : 0;
    found.push({
      name,
      ...parseAttributes(text.slice(opener.lastIndex, selfClosing ? bracket - 1 : bracket)),
      content: closer === undefined ? undefined : text.slice(bracket + 1, closer),
      escaped,
      start: match.index - margin,
      end: end + margin,
    });
    opener.lastIndex = end + margin;
  }
  return found;
}

/** Where each name's closing tags stand, last first. */
function closersOf(text: string): Map<string, number[]> {
  const closers = new Map<string, number[]>();
  for (const { 1: name = '', index } of [...text.matchAll(/\[\/([\w-]+)\]/g)].reverse()) {
    if (!closers.get(name)?.push(index)) closers.set(name, [index]);
  }
  return closers;
}

/** Drops the positions that have been passed, so that all calls together read each once. */
function firstAfter(positions: number[] | undefined, from: number): number | undefined {
  while ((positions?.at(-1) ?? Infinity) < from) positions?.pop();
  return positions?.at(-1);
}

function parseAttributes(text: string): Pick<Shortcode, 'attributes' | 'positional'> {
  const named: [string, string][] = [];
  const positional: string[] = [];
  for (const [, name, ...values] of text.replace(/[\u00a0\u200b]/g, ' ').matchAll(ATTRIBUTE)) {
    const given = values.find((value) => value !== undefined) ?? '';
    // Half of an HTML tag could join with the markup that a shortcode puts around it.
    const value = given.lastIndexOf('<') > given.lastIndexOf('>') ? '' : given;
    if (name) named.push([name.toLowerCase(), value]);
    else positional.push(value);
  }
  return { attributes: Object.fromEntries(named), positional };
}
