/** Our own additions to the format, which WordPress passes over. */
export const PRESSGATE_NAMESPACE = 'urn:pressgate:export:1';

/** An element that holds fields, such as an item, one of its comments, or a term. */
export interface WxrRecord {
  readonly name: string;
  readonly line: number;
  /** By element name, under the usual prefixes. */
  readonly fields: Record<string, string | undefined>;
  readonly children: WxrRecord[];
}

const names = (prefix: string, list: string): string[] => list.split(/\s+/).map((name) => prefix + name);

export const RECORDS: ReadonlySet<string> = new Set([
  ...names('', 'rss channel item'),
  ...names('wp:', 'author wp_author category tag term termmeta postmeta comment commentmeta'),
  ...names('pressgate:', 'option attribute usermeta'),
]);

const FIELDS = new Set([
  ...names('', 'title link description pubDate language guid category dc:creator content:encoded excerpt:encoded'),
  ...names('wp:', 'wxr_version status menu_order is_sticky attachment_url ping_status cat_name'),
]);

export const isField = (name: string): boolean =>
  FIELDS.has(name) || /^(?:wp:(?:post|comment|author|term|tag|category|meta|base)_|pressgate:)/.test(name);

/** The usual prefix of a namespace. Tools that rewrite XML make up their own. */
export function prefixOf(namespace: string): string | undefined {
  if (/wordpress\.org\/export\/[\d.]+\/excerpt/.test(namespace)) return 'excerpt';
  if (namespace.includes('wordpress.org/export/')) return 'wp';
  if (namespace.includes('purl.org/rss/1.0/modules/content')) return 'content';
  if (namespace.includes('purl.org/dc/elements')) return 'dc';
  return namespace === PRESSGATE_NAMESPACE ? 'pressgate' : undefined;
}
