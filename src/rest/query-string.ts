import type { RestParams } from './route.js';

type Tree = Record<string, unknown>;

const DEEPEST = 8;

/** Reads names the way PHP does: `a[]` makes a list, `a[b]` an object, and of two equal names the last counts. */
export function nestParams(entries: Iterable<readonly [name: string, value: string]>): RestParams {
  const root: Tree = {};
  for (const [name, value] of entries) {
    const [, head = name, brackets = ''] = /^([^[]+)((?:\[[^[\]]*\])+)$/.exec(name) ?? [];
    const keys = [head, ...(brackets ? brackets.slice(1, -1).split('][') : [])];
    if (keys.length <= DEEPEST && !keys.includes('__proto__')) put(root, keys, value);
  }
  return root;
}

function put(tree: Tree, [key = '', ...rest]: string[], value: string): void {
  const name = key === '' && Array.isArray(tree) ? String(tree.length) : key;
  if (rest.length === 0) {
    tree[name] = value;
    return;
  }
  const present = Object.hasOwn(tree, name) ? tree[name] : undefined;
  const wantsList = rest[0] === '';
  const fits = typeof present === 'object' && Array.isArray(present) === wantsList;
  if (!fits) tree[name] = wantsList ? [] : {};
  put(tree[name] as Tree, rest, value);
}

/** The reverse of `nestParams`. */
export function queryString(params: RestParams): string {
  const flatten = (name: string, value: unknown): [string, string][] =>
    typeof value === 'object' && value !== null
      ? Object.entries(value).flatMap(([key, part]) => flatten(`${name}[${key}]`, part))
      : [[name, String(value)]];
  return new URLSearchParams(Object.entries(params).flatMap(([name, value]) => flatten(name, value))).toString();
}

/** Splits `/wp/v2/posts?page=2`. */
export function splitPath(path: string): { route: string; query: RestParams } {
  const [route = '', query = ''] = path.split(/\?([^]*)/);
  return { route: tidyRoute(route), query: nestParams(new URLSearchParams(query)) };
}

export const tidyRoute = (route: string): string => `/${route.replace(/^\/+|(?<!\/)\/+$/g, '')}`;
