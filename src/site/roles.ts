import { asInteger, asRecord, asText, type PhpValue } from '../formats/php.js';

export interface Role {
  readonly name: string;
  readonly label: string;
  readonly capabilities: ReadonlySet<string>;
}

/** The option that holds the roles and the user meta key that holds a user's, whatever prefix the source had. */
export const ROLES_OPTION = 'wp_user_roles';
export const CAPABILITIES_KEY = 'wp_capabilities';

const words = (text: string): string[] => text.split(/\s+/);
const everythingOn = (plural: string): string[] => [
  ...['edit', 'delete'].flatMap((verb) =>
    ['', 'others_', 'published_', 'private_'].map((whose) => `${verb}_${whose}${plural}`),
  ),
  `publish_${plural}`,
  `read_private_${plural}`,
];

const CONTRIBUTOR = words('read edit_posts delete_posts');
const AUTHOR = [...CONTRIBUTOR, ...words('upload_files publish_posts edit_published_posts delete_published_posts')];
const EDITORIAL = [
  ...AUTHOR,
  ...everythingOn('posts'),
  ...everythingOn('pages'),
  ...words('moderate_comments manage_categories manage_links'),
];
const SHOP = [
  ...everythingOn('products'),
  ...words(`manage_woocommerce manage_product_terms edit_product_terms delete_product_terms assign_product_terms
    list_users edit_theme_options import export`),
];
const SITE = words(`unfiltered_html manage_options create_users edit_users delete_users remove_users promote_users
  activate_plugins delete_plugins edit_dashboard`);

const DEFAULT_ROLES: [name: string, label: string, capabilities: string[]][] = [
  ['administrator', 'Administrator', [...EDITORIAL, ...SHOP, ...SITE]],
  ['editor', 'Editor', [...EDITORIAL, 'unfiltered_html']],
  ['author', 'Author', AUTHOR],
  ['contributor', 'Contributor', CONTRIBUTOR],
  ['subscriber', 'Subscriber', ['read']],
  ['customer', 'Customer', ['read']],
  ['shop_manager', 'Shop manager', [...EDITORIAL, ...SHOP]],
];

/** The site's own roles, or those of a new WordPress with WooCommerce if it has none. */
export function rolesOf(stored: PhpValue | undefined): ReadonlyMap<string, Role> {
  const own = Object.entries(asRecord(stored)).map(([name, value]): Role => {
    const role = asRecord(value);
    const granted = Object.entries(asRecord(role.capabilities)).filter(([, grant]) => asInteger(grant));
    return { name, label: asText(role.name), capabilities: new Set(granted.map(([capability]) => capability)) };
  });
  const roles =
    own.length > 0 ? own : DEFAULT_ROLES.map(([name, label, list]) => ({ name, label, capabilities: new Set(list) }));
  return new Map(roles.map((role) => [role.name, role]));
}
