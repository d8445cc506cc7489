import { withoutForbidden } from './field-text.js';
import { PRESSGATE_NAMESPACE } from './vocabulary.js';

export type Fields = Readonly<Record<string, string | number | null | undefined>>;

export const WXR_START = `<?xml version="1.0" encoding="UTF-8" ?>
<rss version="2.0"
\txmlns:excerpt="http://wordpress.org/export/1.2/excerpt/"
\txmlns:content="http://purl.org/rss/1.0/modules/content/"
\txmlns:dc="http://purl.org/dc/elements/1.1/"
\txmlns:wp="http://wordpress.org/export/1.2/"
\txmlns:pressgate="${PRESSGATE_NAMESPACE}"
>
<channel>
`;
export const WXR_END = '</channel>\n</rss>\n';

/** WordPress's simplest parser finds these by patterns that allow no CDATA. */
const PLAIN = ['link', 'guid', 'pubDate', 'language', 'wp:wxr_version', 'wp:base_site_url', 'wp:base_blog_url'];

const escaped = (text: string): string =>
  withoutForbidden(text).replace(/[&<>"\r\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A parser would turn a carriage return in CDATA into a line feed, and so break serialized PHP. */
const cdata = (text: string): string =>
  `<![CDATA[${withoutForbidden(text).replaceAll(']]>', ']]]]><![CDATA[>').replaceAll('\r', ']]>&#13;<![CDATA[')}]]>`;

/** One element for each field that has a value. */
export function writeFields(fields: Fields): string {
  let xml = '';
  for (const [name, value] of Object.entries(fields)) {
    if (value === null || value === undefined) continue;
    xml += `\t<${name}>${typeof value === 'number' ? value : PLAIN.includes(name) ? escaped(value) : cdata(value)}</${name}>\n`;
  }
  return xml;
}

export const writeRecord = (name: string, fields: Fields, children: readonly string[] = []): string =>
  `<${name}>\n${writeFields(fields)}${children.join('')}</${name}>\n`;

/** WordPress's simplest parser finds an author only if it is all on one line. */
export const onOneLine = (xml: string): string =>
  `${xml.replace(/(<!\[CDATA\[[^]*?\]\]>)|[\n\t]/g, (_, section = '') => String(section).replaceAll('\n', ']]>&#10;<![CDATA['))}\n`;

export const writeMeta = (name: string, pairs: readonly { key: string; value: string | null }[] = []): string[] =>
  pairs.map(({ key, value }) =>
    writeRecord(name, {
      'wp:meta_key': key,
      'wp:meta_value': value ?? '',
      'pressgate:null': value === null ? 1 : undefined,
    }),
  );

export const writeTermLink = ({ taxonomy, slug, name }: { taxonomy: string; slug: string; name: string }): string =>
  `\t<category domain="${escaped(taxonomy)}" nicename="${escaped(slug)}">${cdata(name)}</category>\n`;
