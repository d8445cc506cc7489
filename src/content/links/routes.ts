import { asRecord, asText } from '../../formats/php.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import type { Taxonomy } from '../../site/taxonomies.js';

// Where each kind of page lives. Building an address and reading one both start from here, so they cannot disagree.
// A path is what follows the site's own address, such as "/about/". Slugs stay percent-encoded, as they are stored.

/** The pattern of a post's path, such as `/%year%/%postname%/`. It is empty on a site with plain permalinks. */
export const postStructure = (site: Site): string => site.option('permalink_structure');

/** What every path starts with: a server that cannot rewrite needs `/index.php/`. */
export const rootOf = (site: Site): string => (/^\/*index\.php/.test(postStructure(site)) ? '/index.php/' : '/');

/** The fixed start of the structure, such as `/blog/`, which most archives share with posts. */
export const frontOf = (site: Site): string => postStructure(site).replace(/%.*/, '') || '/';

/** Every path ends in a slash if the structure does. */
export const withEnding = (site: Site, path: string): string => (postStructure(site).endsWith('/') ? `${path}/` : path);

export const trimSlashes = (path: string): string => path.replace(/^\/+|(?<!\/)\/+$/g, '');

const shopBase = (site: Site, name: string): string =>
  trimSlashes(asText(asRecord(site.optionValue('woocommerce_permalinks'))[name]));

const startOf = (site: Site, withFront: boolean): string => (withFront ? frontOf(site) : rootOf(site));

/** What comes before the slug of a product or a post of a declared type. It may hold `%product_cat%`. */
export function postTypeBase(site: Site, type: PostType): string {
  const chosen = type.name === 'product' ? shopBase(site, 'product_base') : '';
  return `${startOf(site, type.withFront)}${chosen || trimSlashes(type.rewriteSlug ?? type.name)}/`;
}

/** The path of a type's archive, without its ending. */
export function archiveBase(site: Site, type: PostType): string {
  const slug = typeof type.hasArchive === 'string' ? type.hasArchive : (type.rewriteSlug ?? type.name);
  return startOf(site, type.withFront) + trimSlashes(slug);
}

/** What comes before a term's slug. */
export function taxonomyBase(site: Site, { name, rewriteSlug, withFront }: Taxonomy): string {
  if (name === 'category' || name === 'post_tag') {
    const chosen = trimSlashes(
      site.option(name === 'category' ? 'category_base' : 'tag_base').replace(/^\/index\.php/, ''),
    );
    return `${startOf(site, chosen === '' || rootOf(site) !== '/')}${chosen || rewriteSlug}/`;
  }
  return `${startOf(site, withFront)}${shopTaxonomySlug(site, name, rewriteSlug) || trimSlashes(rewriteSlug)}/`;
}

function shopTaxonomySlug(site: Site, name: string, slug: string): string {
  if (name === 'product_cat') return shopBase(site, 'category_base');
  if (name === 'product_tag') return shopBase(site, 'tag_base');
  if (name === 'product_brand') return trimSlashes(site.option('woocommerce_brand_permalink'));
  return name.startsWith('pa_') ? trimSlashes(`${shopBase(site, 'attribute_base')}/${slug}`) : '';
}

export const authorBase = (site: Site): string => `${frontOf(site)}author/`;

const pageIn = (site: Site, option: string): number =>
  site.option('show_on_front') === 'page' ? Number(site.option(option)) || 0 : 0;

/** The page shown at the site's own address, or 0 if that shows the latest posts. */
export const frontPageId = (site: Site): number => pageIn(site, 'page_on_front');

/** The page that stands for the list of posts, or 0. */
export const postsPageId = (site: Site): number => pageIn(site, 'page_for_posts');

/** Percent-encoding undone, for people to read. Text that is not validly encoded stays as it is. */
export function decodePath(path: string): string {
  return path.replace(/(?:%[\da-f]{2})+/gi, (encoded) => {
    try {
      return decodeURIComponent(encoded);
    } catch {
      return encoded;
    }
  });
}
