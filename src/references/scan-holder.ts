import { FILE_META_KEYS } from './attachment-files.js';
import type { Key } from './key-meaning.js';
import { isOnlyWords, scanValue } from './scan-value.js';

/** One thing that one field may point to. The target of `ATTACHED` is the post whose attached media is shown. */
export interface Reference {
  readonly field: string;
  readonly kind: 'FEATURED' | 'GALLERY' | 'ID' | 'ADDRESS' | 'ATTACHED';
  readonly certain: boolean;
  readonly targetId: number | null;
  readonly path: string | null;
}

/** A post, term, comment, user or option, as far as the scanner reads it. */
export interface Holding {
  /** The post whose attached media a bare `[gallery]` here shows. */
  readonly postId?: number;
  /** Free text by column, in which a number alone means nothing. */
  readonly texts: Readonly<Record<string, string>>;
  /** Meta, or an option. */
  readonly values: readonly { key: string; value: string | null }[];
}

const KIND_OF_KEY: ReadonlyMap<string, Reference['kind']> = new Map([
  ['_thumbnail_id', 'FEATURED'],
  ['thumbnail_id', 'FEATURED'],
  ['_product_image_gallery', 'GALLERY'],
  ['_wc_additional_variation_images', 'GALLERY'],
  ['woo_variation_gallery_images', 'GALLERY'],
  ['rtwpvg_images', 'GALLERY'],
]);

/** Caches, and bookkeeping whose numbers WordPress and WooCommerce define as something else. */
const IGNORED_KEY = new RegExp(
  `^(?:${[
    ...FILE_META_KEYS,
    '(?:_site)?_transient_.*|cron|rewrite_rules|session_tokens|wp_user_roles|nav_menu_options|nav_menu_recently_edited',
    '_edit_(?:last|lock)|_wp_trash_meta_.*|_wp_(?:old|desired_post)_slug|_wp_old_date|_pressgate_.*|_(?:enclose|ping)me',
    '_menu_item_menu_item_parent|close_comments_days_old|comment_max_links',
    'start_of_week|attribute_pa_.*|product_count_.*|_download_(?:limit|expiry)|_wc_(?:rating|review)_count',
    '_wp_attachment_image_alt|_wp_page_template|_yoast_wpseo_linkdex|rank_math_analytic_object_id',
  ].join('|')})$`,
);

/** WordPress caches each taxonomy's tree of term IDs in an option. */
const isTermTree = (key: string, value: string): boolean =>
  key.endsWith('_children') && /^a:\d+:\{i:\d+;a:\d+:\{i:0;i:/.test(value);

export function scanHolder({ postId, texts, values }: Holding): Reference[] {
  const references = new Map<string, Reference>();
  function scan(field: string, text: string, key?: Key): void {
    if (isOnlyWords(text)) return;
    const add = (kind: Reference['kind'], certain: boolean, targetId: number | null, path: string | null): void =>
      void references.set(`${field}\0${kind}\0${targetId ?? path}`, { field, kind, certain, targetId, path });
    const { ids, paths, attachedTo } = scanValue(text, key);
    const pointer = KIND_OF_KEY.get(field);
    for (const [id, certain] of ids) add(pointer && certain ? pointer : 'ID', certain, id, null);
    for (const path of paths) add('ADDRESS', true, null, path);
    for (const id of attachedTo) if (id || postId) add('ATTACHED', true, id || (postId ?? 0), null);
  }

  for (const [field, text] of Object.entries(texts)) scan(field, text);
  // A menu item's object is a term as often as it is a post.
  const isTermLink = values.some(({ key, value }) => key === '_menu_item_type' && value === 'taxonomy');
  // Advanced Custom Fields keeps each field's own ID under its name with an underscore.
  const customFields = new Set(values.flatMap(({ key, value }) => (value?.startsWith('field_') ? [key.slice(1)] : [])));
  for (const { key, value } of values) {
    if (!value || IGNORED_KEY.test(key) || isTermTree(key, value)) continue;
    if (isTermLink && key === '_menu_item_object_id') continue;
    scan(key, value, { name: key === 'site_icon' ? 'favicon' : key, lenient: customFields.has(key) });
  }
  return [...references.values()];
}
