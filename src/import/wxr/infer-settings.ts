import { encodeStored } from '../../formats/php.js';
import { slugify } from '../../formats/slug.js';
import type { WxrRecord } from '../../formats/wxr/vocabulary.js';
import type { Run } from '../source.js';
import { detached, word } from './fields.js';
import { inferStructure, pathOf, type LinkSample } from './infer-permalinks.js';
import { inferZone, type InferredZone } from './infer-zone.js';

/** What the items' links give away, gathered as they pass. */
export interface Clues {
  readonly posts: LinkSample[];
  readonly products: LinkSample[];
  /** The published page with the shortest link, which is the site's own address if it is the front page. */
  shortestPage?: LinkSample;
  firstLink?: string;
}

const SAMPLES = 200;
const SHOP_BASES = { category_base: 'product-category', tag_base: 'product-tag', attribute_base: '' };

export function noteClues(clues: Clues, item: WxrRecord): void {
  const link = word(item, 'link');
  const type = word(item, 'wp:post_type') || 'post';
  if (!link || word(item, 'wp:status') !== 'publish') return;
  clues.firstLink ??= detached(link);
  const sample = (): LinkSample =>
    detached({
      link,
      id: word(item, 'wp:post_id'),
      slug: word(item, 'wp:post_name'),
      date: word(item, 'wp:post_date'),
      author: slugify(word(item, 'dc:creator')),
      categories: item.children
        .filter(({ fields }) => fields.domain === 'category' || fields.domain === 'product_cat')
        .map(({ fields }) => fields.nicename?.toLowerCase() ?? ''),
    });
  const list = type === 'post' ? clues.posts : type === 'product' ? clues.products : undefined;
  if (list && list.length < SAMPLES) list.push(sample());
  if (type === 'page' && link.length < (clues.shortestPage?.link.length ?? Infinity)) clues.shortestPage = sample();
}

const asAddress = (text: string): string => (/^https?:\/\/[^/]/i.test(text) ? text.replace(/\/+$/, '') : '');

export const addressOf = (channel: WxrRecord): string =>
  asAddress(word(channel, 'wp:base_blog_url')) || asAddress(word(channel, 'link'));

/** An export file has no options. This stages those that its header, links and dates imply. */
export async function inferSettings(run: Run, channel: WxrRecord, clues: Clues): Promise<void> {
  const { sql } = run.tx;
  const home = addressOf(channel) || asAddress(URL.parse(clues.firstLink ?? '')?.origin ?? '');
  const zone = await inferZone(sql);
  await fillDates(run, zone);
  const sticky = await sql<
    { id: number }[]
  >`select distinct id from staged_posts join staged_items using (site) where is_sticky order by id`;
  const [fallback] = await sql<{ id: number }[]>`
    select t.id from staged_term_names t join staged_term_taxonomy tt on tt.term_id = t.id
    where taxonomy = 'category' and (t.id = 1 or slug = 'uncategorized') order by t.id`;
  const front = clues.shortestPage && pathOf(clues.shortestPage.link, home) === '/' ? clues.shortestPage : undefined;
  const page = clues.shortestPage && pathOf(clues.shortestPage.link, home);
  const hasPrettyLinks = (page && page !== '/') || clues.products.some(({ link }) => pathOf(link, home));
  const productBase = inferStructure(clues.products, home)
    ?.replace('%category%', '%product_cat%')
    .replace(/\/%postname%\/?$/, '');
  const language = word(channel, 'language');

  const options = {
    home: home || undefined,
    siteurl: home || undefined,
    blogname: channel.fields.title,
    blogdescription: channel.fields.description,
    WPLANG: /^en(?:-US)?$/i.test(language) ? '' : language.replace('-', '_'),
    permalink_structure: inferStructure(clues.posts, home) ?? (hasPrettyLinks ? '/%postname%/' : undefined),
    sticky_posts: sticky.length + clues.posts.length > 0 ? encodeStored(sticky.map(({ id }) => id)) : undefined,
    show_on_front: front ? 'page' : clues.shortestPage && 'posts',
    page_on_front: front?.id,
    default_category: fallback?.id,
    timezone_string: zone?.name,
    gmt_offset: zone && zone.offsetMinutes / 60,
    woocommerce_permalinks: productBase
      ? encodeStored({ product_base: productBase.slice(1), ...SHOP_BASES })
      : undefined,
  };
  await inferAttributes(run);
  for (const [name, value] of Object.entries(options))
    if (value !== undefined) run.staging.addRecord('options', { name, value });
}

/** Each of a pair of dates follows from the other. A draft has no date in UTC until it is published. */
async function fillDates({ tx: { sql }, repaired }: Run, zone: InferredZone | undefined): Promise<void> {
  const where = zone?.name ? sql`${zone.name}::text` : sql`make_interval(mins => ${zone?.offsetMinutes ?? 0}::int)`;
  const isDraft = sql`status in ('draft', 'pending', 'auto-draft')`;
  for (const [table, name] of [
    ['posts', 'date'],
    ['posts', 'modified'],
    ['comments', 'date'],
  ] as const) {
    const [local, utc] = [sql(name), sql(`${name}_gmt`)];
    const filled = await sql`
      update ${sql(`staged_${table}`)} set
        ${local} = coalesce(${local}, ${utc} at time zone 'UTC' at time zone ${where}),
        ${utc} = coalesce(${utc}, ${local} at time zone ${where} at time zone 'UTC')
      where (${local} is null) <> (${utc} is null) and (${local} is null or not ${table === 'posts' ? isDraft : sql`false`})`;
    if (name === 'date')
      repaired.add('zero or missing dates, worked out from the date in the other zone', undefined, filled.count);
  }
}

/** WooCommerce keeps its attributes in a table of its own, but each shows in the file as a taxonomy. */
async function inferAttributes({ tx: { sql }, staging }: Run): Promise<void> {
  const attributes = await sql<{ name: string }[]>`
    select substr(taxonomy, 4) as name from staged_term_taxonomy where taxonomy like 'pa\\_%' group by 1 order by min(term_id)`;
  for (const { name } of attributes)
    staging.addRecord('product_attributes', {
      name,
      label: name.charAt(0).toUpperCase() + name.slice(1).replace(/[-_]/g, ' '),
    });
}
