/** One block of the block editor's markup, or a run of classic content between blocks. */
export interface Block {
  /** With its namespace, as `core/paragraph`. Null for classic content. */
  readonly name: string | null;
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Its saved HTML and its inner blocks, in order. */
  readonly parts: readonly (string | Block)[];
}

interface Delimiter {
  readonly kind: 'open' | 'close' | 'void';
  readonly name: string;
  readonly json: string;
  readonly start: number;
  readonly end: number;
}

/** Blocks nested deeper are flattened into their ancestor, so that whatever walks the tree may recurse. */
export const MAX_BLOCK_DEPTH = 64;

export const hasBlocks = (content: string): boolean => content.includes('<!-- wp:');

export const innerBlocks = (block: Block): Block[] => block.parts.filter((part) => typeof part !== 'string');

/** A block's own saved HTML, without that of its inner blocks. */
export const innerHtml = (block: Block): string => block.parts.filter((part) => typeof part === 'string').join('');

/** Never fails, and takes linear time: an unclosed block ends with the text, and a stray closer is plain HTML. */
export function parseBlocks(content: string): Block[] {
  const top: (string | Block)[] = [];
  const outer: (string | Block)[][] = [];
  let parts = top;
  let position = 0;
  let flattened = 0;

  for (const { kind, name, json, start, end } of delimitersOf(content)) {
    if (kind === 'close' && outer.length === 0) continue;
    if (start > position) parts.push(content.slice(position, start));
    position = end;
    if (kind === 'close') {
      if (flattened > 0) flattened--;
      else parts = outer.pop() ?? top;
    } else if (outer.length === MAX_BLOCK_DEPTH) {
      if (kind === 'open') flattened++;
    } else {
      const inner: (string | Block)[] = [];
      parts.push({ name, attributes: attributesOf(json), parts: inner });
      if (kind === 'open') {
        outer.push(parts);
        parts = inner;
      }
    }
  }
  if (position < content.length) parts.push(content.slice(position));
  return top.map((part) => (typeof part === 'string' ? { name: null, attributes: {}, parts: [part] } : part));
}

function delimitersOf(content: string): Delimiter[] {
  const head = /<!--\s+(\/?)wp:([a-z][a-z0-9_-]*(?:\/[a-z][a-z0-9_-]*)?)\s+(\{|\/?-->)/g;
  const tail = /\}\s+(\/?-->)/g;
  const found: Delimiter[] = [];
  let tailsRemain = true;

  for (let match; (match = head.exec(content));) {
    const [, slash, name = '', next] = match;
    let ending = next;
    let json = '';
    if (next === '{') {
      tail.lastIndex = head.lastIndex;
      const last: RegExpExecArray | null = tailsRemain ? tail.exec(content) : null;
      tailsRemain = last !== null;
      if (!last) continue;
      json = content.slice(head.lastIndex - 1, last.index + 1);
      ending = last[1];
      head.lastIndex = tail.lastIndex;
    }
    const kind = ending === '/-->' ? 'void' : slash ? 'close' : 'open';
    found.push({
      kind,
      name: name.includes('/') ? name : `core/${name}`,
      json,
      start: match.index,
      end: head.lastIndex,
    });
  }
  return found;
}

function attributesOf(json: string): Record<string, unknown> {
  try {
    return json === '' ? {} : (JSON.parse(json) as Record<string, unknown>);
  } catch {
    return {};
  }
}
