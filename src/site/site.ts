import type { Zone } from 'luxon';
import type { Config } from '../config/config.js';
import type { ProductAttribute } from '../db/rows.js';
import { asInteger, asList, decodeStored, type PhpValue } from '../formats/php.js';
import { DEFAULT_OPTIONS } from './default-options.js';
import { postTypesOf, type PostType } from './post-types.js';
import { ROLES_OPTION, rolesOf, type Role } from './roles.js';
import { taxonomiesOf, type Taxonomy } from './taxonomies.js';
import { zoneOf } from './time.js';

/** The site's settings and content model at one moment. A change makes a new one. */
export interface Site {
  /** An option's stored text, WordPress's default for it, or the empty text. */
  option(name: string): string;
  /** An option with its PHP serialization undone. */
  optionValue(name: string): PhpValue;
  /** The site's own address, without a trailing slash. */
  readonly home: string;
  readonly zone: Zone;
  readonly stickyPostIds: readonly number[];
  readonly postTypes: ReadonlyMap<string, PostType>;
  readonly taxonomies: ReadonlyMap<string, Taxonomy>;
  readonly productAttributes: readonly ProductAttribute[];
  readonly roles: ReadonlyMap<string, Role>;
  readonly imageSizes: Config['imageSizes'];
  readonly menuLocations: readonly string[];
  readonly publicMetaKeys: readonly string[];
}

export function createSite(
  config: Config,
  options: ReadonlyMap<string, string> = new Map(),
  productAttributes: readonly ProductAttribute[] = [],
): Site {
  const texts = new Map([...Object.entries(DEFAULT_OPTIONS), ...options]);
  const values = new Map<string, PhpValue>();
  const option = (name: string): string => texts.get(name) ?? '';

  function optionValue(name: string): PhpValue {
    if (!values.has(name)) values.set(name, decodeStored(option(name)));
    return values.get(name) ?? null;
  }

  return {
    option,
    optionValue,
    home: (option('home') || option('siteurl') || config.publicUrl).replace(/\/+$/, ''),
    zone: zoneOf(option('timezone_string'), Number(option('gmt_offset')) || 0),
    stickyPostIds: asList(optionValue('sticky_posts')).map(asInteger),
    postTypes: postTypesOf(config.postTypes),
    taxonomies: taxonomiesOf(config.taxonomies, productAttributes),
    productAttributes,
    roles: rolesOf(optionValue(ROLES_OPTION)),
    imageSizes: config.imageSizes,
    menuLocations: config.menuLocations,
    publicMetaKeys: config.publicMetaKeys,
  };
}
