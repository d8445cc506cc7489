import { checkLimit } from '../limits.js';
import { isArray, type Args } from './php-values.js';

type Node = Record<string, unknown>;

/** Reads `a=1&b[]=2&c[0][key]=3` as PHP does. */
export function parseQueryString(text: string): Args {
  const root = Object.create(null) as Node;
  const nextIndex = new Map<Node, number>();

  function keyIn(node: Node, name: string): string {
    const next = nextIndex.get(node) ?? 0;
    const key = name === '' ? String(next) : name;
    if (/^\d+$/.test(key)) nextIndex.set(node, Math.max(next, Number(key) + 1));
    return key;
  }

  for (const [name, value] of new URLSearchParams(text)) {
    const [, head = name, brackets = ''] = /^([^[]+)((?:\[[^[\]]*\])+)$/.exec(name) ?? [];
    const path = brackets === '' ? [] : brackets.slice(1, -1).split('][');
    checkLimit('nesting', path.length);
    let [node, key] = [root, head.trim()];
    if (key === '') continue;
    for (const step of path) {
      if (!isArray(node[key])) node[key] = Object.create(null);
      node = node[key] as Node;
      key = keyIn(node, step);
    }
    node[key] = value;
  }
  return root;
}
