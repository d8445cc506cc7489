import { badInput } from '../../errors.js';

export type RowKind = 'post' | 'term' | 'comment' | 'user';

/** The prefixes that older versions of WPGraphQL and WooGraphQL gave, which clients may have stored. */
const OLDER_KINDS = new Map<string, RowKind>([
  ...['page', 'attachment', 'product', 'product_variation', 'nav_menu_item'].map((name) => [name, 'post'] as const),
  ...['category', 'post_tag', 'nav_menu'].map((name) => [name, 'term'] as const),
]);

/** `globalId('post', 7)` is "post:7" in base64, as in WPGraphQL. */
export const globalId = (kind: string, key: string | number): string =>
  Buffer.from(`${kind}:${key}`).toString('base64');

export function decodeGlobalId(id: string): { kind: string; key: string } | undefined {
  const [, kind, key] = /^(\w+):([^\0]+)$/.exec(Buffer.from(id, 'base64').toString()) ?? [];
  return kind && key ? { kind: OLDER_KINDS.get(kind) ?? kind, key } : undefined;
}

const asRowId = (text: string): number | undefined => (/^\d{1,15}$/.test(text) ? Number(text) : undefined);

/** The database ID in a global ID of this kind, or in a database ID given as it is. */
export function databaseIdOf(id: string | number, kind: RowKind): number | undefined {
  const plain = asRowId(String(id));
  if (plain !== undefined) return plain;
  const decoded = decodeGlobalId(String(id));
  return decoded?.kind === kind ? asRowId(decoded.key) : undefined;
}

/** The same, but anything else is refused. */
export function parseId(id: string | number, kind: RowKind): number {
  const parsed = databaseIdOf(id, kind);
  if (parsed !== undefined) return parsed;
  throw badInput(`"${id}" is not the ID of a ${kind}. Give its global ID or its database ID.`);
}

export const parseIds = (ids: readonly (string | number)[] | undefined, kind: RowKind): number[] | undefined =>
  ids?.map((id) => parseId(id, kind));
