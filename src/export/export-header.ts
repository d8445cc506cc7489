import type { Sql } from '../db/connect.js';
import { TERM_COLUMNS, USER_COLUMNS, type Term, type User } from '../db/rows.js';
import { onOneLine, writeFields, writeMeta, writeRecord, type Fields } from '../formats/wxr/write-wxr.js';
import { DEFAULT_OPTIONS } from '../site/default-options.js';
import { CAPABILITIES_KEY, ROLES_OPTION } from '../site/roles.js';
import type { Scope } from '../store/scope.js';
import { metaByOwner, pagesOf } from './pages.js';

// Options and user meta also hold plugins' keys and people's sessions, so only those that shape answers are written.
const SETTINGS = `siteurl blogname blogdescription admin_email WPLANG timezone_string permalink_structure category_base
  tag_base sticky_posts page_on_front page_for_posts wp_page_for_privacy_policy stylesheet template site_icon site_logo
  default_post_format default_product_cat comment_order page_comments comments_per_page default_comments_page
  close_comments_for_old_posts close_comments_days_old moderation_keys disallowed_keys https_migration_required
  upload_path upload_url_path`.split(/\s+/);
const SHOP_SETTINGS = `currency currency_pos price_\\w+ \\w+_unit \\w+_page_id permalinks brand_permalink calc_taxes
  prices_include_tax tax_(display_\\w+|classes|based_on) default_country manage_stock hide_out_of_stock_items
  notify_\\w+_amount stock_format enable_review\\w+ review_rating_\\w+ placeholder_image default_catalog_orderby
  (thumbnail|single)_\\w+`.split(/\s+/);
const SETTING_PATTERN = `^(theme_mods_.+|woocommerce_(${SHOP_SETTINGS.join('|')}))$`;
const PROFILE = `nickname first_name last_name description locale rich_editing syntax_highlighting comment_shortcuts
  admin_color show_admin_bar_front wp_user_level ${CAPABILITIES_KEY}`.split(/\s+/);

/** All that comes before the items: the site, its settings, its users and its terms. */
export async function* exportHeader({ sql, site }: Scope): AsyncGenerator<string> {
  yield writeFields({
    title: site.option('blogname'),
    link: site.home,
    description: site.option('blogdescription'),
    pubDate: new Date().toUTCString().replace('GMT', '+0000'),
    language: site.option('WPLANG').replace('_', '-') || 'en-US',
    'wp:wxr_version': '1.2',
    'wp:base_site_url': site.option('siteurl') || site.home,
    'wp:base_blog_url': site.home,
  });
  const options = await sql<{ name: string; value: string }[]>`
    select name, value from options
    where name = any(${[...SETTINGS, ...Object.keys(DEFAULT_OPTIONS), ROLES_OPTION]}::text[]) or name ~ ${SETTING_PATTERN} order by name`;
  for (const option of [{ name: 'home', value: site.option('home') }, ...options])
    yield writeRecord('pressgate:option', ours(option));
  for (const { orderBy, public: isPublic, ...attribute } of site.productAttributes)
    yield writeRecord('pressgate:attribute', ours({ ...attribute, order_by: orderBy, public: Number(isPublic) }));
  yield* exportUsers(sql);
  yield* exportTerms(sql);
}

/** The fields under our own prefix. */
export const ours = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [`pressgate:${name}`, value]));

async function* exportUsers(sql: Sql): AsyncGenerator<string> {
  for await (const users of pagesOf<User>(sql, 'users', USER_COLUMNS)) {
    const meta = await metaByOwner(sql, 'user', users);
    for (const { id, login, email, displayName, slug, url, registered } of users) {
      const profile = meta.get(id)?.filter(({ key }) => PROFILE.includes(key));
      const fields = {
        'wp:author_id': id,
        'wp:author_login': login,
        'wp:author_email': email,
        'wp:author_display_name': displayName,
        'wp:author_first_name': profile?.find(({ key }) => key === 'first_name')?.value ?? '',
        'wp:author_last_name': profile?.find(({ key }) => key === 'last_name')?.value ?? '',
      };
      const more = writeMeta('pressgate:usermeta', profile);
      yield onOneLine(writeRecord('wp:author', { ...fields, ...ours({ slug, url, registered }) }, more));
    }
  }
}

/** WordPress's importer needs each parent before its children. Terms whose parents form a ring come last. */
async function* exportTerms(sql: Sql): AsyncGenerator<string> {
  const terms = await sql<(Term & { parent: string })[]>`
    with recursive tree as (
      select id, 0 as depth from terms t where not exists (select from terms where id = t.parent_id)
      union all select child.id, depth + 1 from terms child join tree on child.parent_id = tree.id
    )
    select ${sql(TERM_COLUMNS)}, coalesce((select slug from terms where id = t.parent_id), '') as parent
    from terms t left join tree using (id) order by depth, id`;
  const meta = await metaByOwner(sql, 'term', terms);
  for (const term of terms) {
    const [name, fields] = declarationOf(term);
    const extra = ours({ term_taxonomy_id: term.termTaxonomyId, term_group: term.termGroup || undefined });
    yield writeRecord(
      name,
      { 'wp:term_id': term.id, ...fields, ...extra },
      writeMeta('wp:termmeta', meta.get(term.id)),
    );
  }
}

function declarationOf({ taxonomy, slug, name, description, parent }: Term & { parent: string }): [string, Fields] {
  if (taxonomy === 'post_tag')
    return ['wp:tag', { 'wp:tag_slug': slug, 'wp:tag_name': name, 'wp:tag_description': description }];
  if (taxonomy === 'category')
    return [
      'wp:category',
      {
        'wp:category_nicename': slug,
        'wp:category_parent': parent,
        'wp:cat_name': name,
        'wp:category_description': description,
      },
    ];
  return [
    'wp:term',
    {
      'wp:term_taxonomy': taxonomy,
      'wp:term_slug': slug,
      'wp:term_parent': parent,
      'wp:term_name': name,
      'wp:term_description': description,
    },
  ];
}
