import { ID, OWNER, TAXONOMIES } from './secrets.js';

const global = (kind, id) => `"${btoa(`${kind}:${id}`)}"`;
const byId = (...names) => names.map((name) => `id: ${ID[name]}, idType: DATABASE_ID`);
const by = (idType, ...ids) => ids.map((id) => `id: "${id}", idType: ${idType}`);
const where = (...filters) => ['first: 2', ...filters.map((filter) => `first: 2, where: { ${filter} }`)];

const ALL_STATI = 'stati: [DRAFT, PRIVATE, FUTURE, TRASH, INHERIT, PUBLISH]';
const CONTENT = where(ALL_STATI, `${ALL_STATI}, search: "secret"`);
const PRODUCT = [...byId('product', 'newproduct'), ...by('SKU', 'secretnewproduct')];
const ALONE = [''];

/**
 * For each query field, the arguments with which it might reach a secret. The test asks for all that the field
 * returns, and expects the same reply whether or not the viewer's forbidden secrets exist.
 */
export const QUERY_ROWS = {
  post: [
    ...byId('open', 'protected', 'draft', 'private', 'scheduled', 'trashed', 'revision', 'entry'),
    ...by('SLUG', 'secretprivate'),
    `${byId('open')}, asPreview: true`,
  ],
  postBy: [`postId: ${ID.draft}`, 'slug: "secretprivate"'],
  posts: [
    ...CONTENT,
    ...where(
      'search: "secrettext"',
      `search: "protected -secrettext"`,
      'password: "secretpassword"',
      'metaQuery: { metaArray: [{ key: "notes", value: "secretmeta" }] }',
      'metaQuery: { metaArray: [{ key: "color", value: "secretprivate" }] }',
      'orderby: [{ field: COMMENT_COUNT, order: ASC }]',
      `in: [${ID.draft}, ${ID.entry}]`,
    ),
  ],
  page: [...byId('page'), ...by('DATABASE_ID', 2)],
  pageBy: [`pageId: ${ID.page}`],
  pages: CONTENT,
  book: byId('book'),
  bookBy: [`bookId: ${ID.book}`],
  books: CONTENT,
  mediaItem: [
    ...byId('attachment', 'image'),
    ...by('SLUG', 'secretattachment'),
    ...by('SOURCE_URL', 'https://harbor.example/wp-content/uploads/2026/12/secretattachment.jpg'),
  ],
  mediaItemBy: [`mediaItemId: ${ID.attachment}`],
  mediaItems: [...CONTENT, ...where(`parent: ${ID.private}`)],
  contentNode: byId('draft', 'attachment', 'revision', 'entry', 'variation'),
  contentNodes: CONTENT,
  node: [
    ...['private', 'entry', 'newproduct'].map((name) => `id: ${global('post', ID[name])}`),
    `id: ${global('comment', ID.held)}`,
    `id: ${global('user', ID.account)}`,
  ],
  nodeByUri: [
    `/?p=${ID.draft}`,
    `/?p=${ID.entry}`,
    '/2026/12/01/secretprivate/',
    '/2026/12/01/former/',
    '/author/secretaccount/',
  ].map((uri) => `uri: "${uri}"`),
  revisions: where('search: "secret"', `parent: ${ID.open}`),
  revisionDiff: [`fromId: ${ID.revision}, toId: ${ID.open}`, `fromId: ${ID.entry}, toId: ${ID.entry}`],
  wpQuery: [
    'post_type=any&post_status=any',
    'post_type=any&post_status=any&s=secret&fields=ids',
    'post_type=form_entry',
    'post_type=revision&post_status=inherit',
    'post_type=product_variation',
    's=secrettext',
    's=secretattachment&post_type=attachment&post_status=inherit',
    `p=${ID.private}`,
    `page_id=${ID.page}`,
    `attachment_id=${ID.attachment}`,
    'name=secretdraft',
    `author=${ID.account}`,
    'author_name=secretaccount',
    'meta_key=notes&meta_value=secretmeta',
    'meta_key=_notes&orderby=meta_value',
    'meta_value=secretmeta',
    'post_type=product&meta_key=_cost&meta_value=secretcost',
    'post_password=secretpassword',
  ].map((args) => `args: "${args}&posts_per_page=1&ignore_sticky_posts=1"`),
  _entities: [
    ...Object.entries({ Post: 'draft', MediaItem: 'attachment', SimpleProduct: 'newproduct', User: 'account' }).map(
      ([type, name]) => `representations: [{ __typename: "${type}", databaseId: ${ID[name]} }]`,
    ),
    'representations: [{ __typename: "SimpleProduct", sku: "secretnewproduct" }]',
  ],
  _service: ALONE,

  comment: byId('comment', 'onprotected', 'onprivate', 'held', 'binned'),
  comments: where(
    'search: "secret"',
    'authorEmail: "secretreader@mail.example"',
    'orderby: COMMENT_AUTHOR_EMAIL, order: DESC',
    'orderby: COMMENT_AUTHOR_IP, order: DESC',
    'orderby: COMMENT_AGENT, order: DESC',
    'statusIn: [HOLD, TRASH]',
    `contentId: ${ID.private}`,
    'includeUnapproved: ["0", "3"]',
  ),

  viewer: ALONE,
  user: [
    ...by('DATABASE_ID', OWNER, ID.account),
    ...by('SLUG', 'secretaccount'),
    ...by('EMAIL', 'secretemail@mail.example'),
    ...by('USERNAME', 'secretlogin'),
  ],
  users: where(
    'search: "secret"',
    'search: "secretemail@mail.example"',
    'search: "secretlogin", searchColumns: [LOGIN]',
    'login: "secretlogin"',
    'loginNotIn: ["secretlogin"]',
    'role: SUBSCRIBER',
    'orderby: [{ field: EMAIL, order: DESC }]',
    `include: [${ID.account}]`,
  ),
  userRole: [`id: ${global('user_role', 'editor')}`],
  userRoles: ALONE,

  product: PRODUCT,
  simpleProduct: PRODUCT,
  variableProduct: byId('newproduct'),
  groupedProduct: byId('newproduct'),
  externalProduct: byId('newproduct'),
  productVariation: byId('variation'),
  products: [...CONTENT, ...where('sku: "secretnewproduct"', 'minPrice: 9000', 'status: "draft"')],
  productsWithVariations: CONTENT,
  productAttributes: ALONE,

  ...Object.fromEntries(
    Object.entries(TAXONOMIES).flatMap(([taxonomy, [single, plural]]) => [
      [single, byId(taxonomy)],
      [plural, [`where: { objectIds: [${ID.draft}, ${ID.book}, ${ID.newproduct}, ${ID.entry}] }`]],
    ]),
  ),
  termNode: byId('category'),
  terms: where(`objectIds: [${ID.private}]`, 'hideEmpty: true'),
  taxonomy: by('NAME', 'category'),
  taxonomies: ['first: 2'],
  contentType: by('NAME', 'post', 'form_entry'),
  contentTypes: ['first: 2'],
  menu: by('LOCATION', 'PRIMARY'),
  menus: where(),
  menuItem: byId('link'),
  menuItems: where(),

  allSettings: ALONE,
  discussionSettings: ALONE,
  generalSettings: ALONE,
  permalinkSettings: ALONE,
  readingSettings: ALONE,
  writingSettings: ALONE,
  pressgatePlugins: ALONE,

  deletionLog: ALONE,
  mediaAudit: ['first: 2'],
  restorableMediaItems: ALONE,
  unusedMediaItems: ['first: 2', 'search: "secret", ignoreAttached: true'],
};
