import type { Config } from '../config/config.js';
import type { POST_FEATURES } from '../config/content.js';

export type PostFeature = (typeof POST_FEATURES)[number];

export interface PostType {
  readonly name: string;
  readonly label: string;
  readonly description?: string;
  /** Its names in the schema. Absent for a type that has no object type of its own. */
  readonly graphql?: { readonly single: string; readonly plural: string };
  /** Whether anyone may read its published posts. */
  readonly public: boolean;
  /** Whether `post_type=any` and searches leave it out. */
  readonly excludeFromSearch: boolean;
  readonly hierarchical: boolean;
  /** False, true, or the archive's own slug. */
  readonly hasArchive: boolean | string;
  /** The first part of its addresses, for a type that is not one of WordPress's own. */
  readonly rewriteSlug?: string;
  /** Whether its addresses share the fixed start of the permalink structure, such as `/blog/`. */
  readonly withFront: boolean;
  /** The noun in its capabilities: `post` gives `edit_posts`. */
  readonly capabilityType: string;
  readonly supports: readonly PostFeature[];
  readonly builtIn: boolean;
}

const TEXT: PostFeature[] = ['title', 'editor', 'thumbnail', 'comments'];
const ARTICLE: PostFeature[] = [...TEXT, 'author', 'excerpt', 'revisions'];
const DEFAULTS = {
  hierarchical: false,
  withFront: false,
  hasArchive: false,
  capabilityType: 'post',
  supports: [],
  builtIn: true,
};
const PUBLIC = { ...DEFAULTS, public: true, excludeFromSearch: false };

const internal = (name: string, label: string): PostType => ({
  ...DEFAULTS,
  name,
  label,
  public: false,
  excludeFromSearch: true,
});

const BUILT_IN: PostType[] = [
  {
    ...PUBLIC,
    name: 'post',
    label: 'Posts',
    graphql: { single: 'post', plural: 'posts' },
    supports: [...ARTICLE, 'trackbacks'],
  },
  {
    ...PUBLIC,
    name: 'page',
    label: 'Pages',
    graphql: { single: 'page', plural: 'pages' },
    hierarchical: true,
    capabilityType: 'page',
    supports: [...TEXT, 'author', 'revisions', 'page-attributes'],
  },
  {
    ...PUBLIC,
    name: 'attachment',
    label: 'Media',
    graphql: { single: 'mediaItem', plural: 'mediaItems' },
    supports: ['title', 'author', 'comments'],
  },
  {
    ...PUBLIC,
    name: 'product',
    label: 'Products',
    graphql: { single: 'product', plural: 'products' },
    hasArchive: 'shop',
    rewriteSlug: 'product',
    capabilityType: 'product',
    supports: [...TEXT, 'excerpt'],
  },
  {
    ...internal('product_variation', 'Variations'),
    graphql: { single: 'productVariation', plural: 'productVariations' },
    capabilityType: 'product',
    supports: ['thumbnail'],
  },
  internal('revision', 'Revisions'),
  internal('nav_menu_item', 'Navigation Menu Items'),
  internal('wp_block', 'Patterns'),
  internal('wp_navigation', 'Navigation Menus'),
  internal('wp_template', 'Templates'),
  internal('wp_template_part', 'Template Parts'),
  internal('wp_global_styles', 'Global Styles'),
  internal('custom_css', 'Custom CSS'),
];

/** The built-in types, then the declared ones. Any other type is stored, but only administrators can query it. */
export function postTypesOf(declared: Config['postTypes']): ReadonlyMap<string, PostType> {
  const own = Object.entries(declared).map(
    ([name, { single, plural, label, rewriteSlug, supports, ...rest }]): PostType => ({
      ...rest,
      name,
      label: label ?? plural.charAt(0).toUpperCase() + plural.slice(1),
      graphql: { single, plural },
      public: true,
      rewriteSlug: rewriteSlug ?? name,
      supports: supports ?? (rest.hierarchical ? [...ARTICLE, 'page-attributes'] : ARTICLE),
      builtIn: false,
    }),
  );
  return new Map([...BUILT_IN, ...own].map((type) => [type.name, type]));
}
