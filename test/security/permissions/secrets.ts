import { encodeStored } from '../../../src/formats/php.js';
import { comments } from '../../../src/store/comments.js';
import { setMeta } from '../../../src/store/meta.js';
import { setOption } from '../../../src/store/options.js';
import { addPostTerms, posts } from '../../../src/store/posts.js';
import { terms } from '../../../src/store/terms.js';
import { users } from '../../../src/store/users.js';

export const NOBODY = [];
export const ADMINS = ['admin'];
export const SHOP = [...ADMINS, 'manager1'];
export const EDITORS = [...SHOP, 'editor1'];
export const AUTHORS = [...EDITORS, 'author1'];
export const WRITERS = [...AUTHORS, 'contributor1'];
export const MEMBERS = [...WRITERS, 'subscriber1', 'customer1'];
export const EVERYONE = [...MEMBERS, 'visitor'];

/** Each taxonomy's name in the schema, its plural there, and its REST route if it has one. */
export const TAXONOMIES = {
  category: ['category', 'categories', 'categories'],
  post_tag: ['tag', 'tags', 'tags'],
  post_format: ['postFormat', 'postFormats'],
  genre: ['genre', 'genres', 'genre'],
  product_cat: ['productCategory', 'productCategories', 'product_cat'],
  product_tag: ['productTag', 'productTags', 'product_tag'],
  product_brand: ['productBrand', 'productBrands', 'product_brand'],
  product_type: ['productType', 'productTypes'],
  product_visibility: ['visibleProduct', 'visibleProducts'],
  product_shipping_class: ['shippingClass', 'shippingClasses'],
  pa_color: ['paColor', 'allPaColor'],
  pa_size: ['paSize', 'allPaSize'],
};

const NAMES = `open protected product image spare draft private scheduled trashed page book attachment revision autosave
  newproduct variation entry comment review onprotected onprivate held binned account link ${Object.keys(TAXONOMIES).join(' ')}`;

/** The IDs of what is planted. A hidden post's slug, title and text are "secret" and its name: `secretdraft`. */
export const ID = Object.fromEntries(NAMES.split(/\s+/).map((name, index) => [name, 900_001 + index]));

/** Everything planted belongs to editor2, who is not one of the viewers. */
export const OWNER = 3;
// Later than anything else on the site, so that a leak would come first in a list.
const DATE = '2026-12-01 00:00:00';

function addPost(tx, name, type, status, more = {}) {
  const text = status === 'publish' && type !== 'form_entry' && type !== 'product_variation' ? name : `secret${name}`;
  const dates = { date: DATE, dateGmt: DATE, modified: DATE, modifiedGmt: DATE };
  const texts = { slug: text, title: text, content: text, excerpt: text };
  return posts.insert(tx, { id: ID[name], type, status, authorId: OWNER, ...dates, ...texts, ...more });
}

const addComment = (tx, name, post, more = {}) =>
  comments.insert(tx, { id: ID[name], postId: ID[post], date: DATE, dateGmt: DATE, content: `secret${name}`, ...more });

const applicationPassword = (password) => ({
  _application_passwords: encodeStored([{ uuid: 'one', name: 'Phone', password, created: 1 }]),
});

const termsWhere = async ({ sql }, column, value) =>
  (await sql`select id from terms where ${sql(column)} = ${value}`).map(({ id }) => id);
const termsOf = (...taxonomies) => taxonomies.map((taxonomy) => ID[taxonomy]);

/** The public things that secrets will be put in and beside. */
export async function prepare(tx) {
  for (const taxonomy of Object.keys(TAXONOMIES)) {
    await terms.insert(tx, { id: ID[taxonomy], taxonomy, name: 'Aaa', slug: 'aaa' });
  }
  await addPost(tx, 'open', 'post', 'publish');
  await addPost(tx, 'protected', 'post', 'publish', { password: 'x' });
  await addPost(tx, 'product', 'product', 'publish');
  await addPost(tx, 'image', 'attachment', 'publish', { status: 'inherit', mimeType: 'image/jpeg' });
  await setMeta(tx, 'post', ID.image, { _wp_attached_file: '2021/04/gull.jpg' });
  await tx.sql`insert into outside_uses (attachment_id, service, reference, user_id) values (${ID.image}, 'app', '1', ${OWNER})`;
  await addPost(tx, 'spare', 'attachment', 'publish', { status: 'inherit' });
  await addPostTerms(tx, ID.open, termsOf('category', 'post_tag'));
  await setMeta(tx, 'user', OWNER, applicationPassword(''));
  await addComment(tx, 'comment', 'open', { content: 'Hello', authorName: 'Reader' });
  await addComment(tx, 'review', 'product', { content: 'Good', type: 'review' });
  await addComment(tx, 'onprotected', 'protected', { content: 'Hello' });

  await addPost(tx, 'link', 'nav_menu_item', 'publish', { title: '', menuOrder: -1 });
  await setMeta(tx, 'post', ID.link, {
    _menu_item_type: 'post_type',
    _menu_item_object: 'page',
    _menu_item_object_id: `${ID.page}`,
  });
  await addPostTerms(tx, ID.link, await termsWhere(tx, 'taxonomy', 'nav_menu'));
}

async function plantEditorial(tx) {
  await addPost(tx, 'draft', 'post', 'draft');
  await addPost(tx, 'private', 'post', 'private');
  await addPost(tx, 'scheduled', 'post', 'future', { date: '2099-01-01 00:00:00', dateGmt: '2099-01-01 00:00:00' });
  await addPost(tx, 'trashed', 'post', 'trash');
  await addPost(tx, 'page', 'page', 'private', { parentId: 2 });
  await addPost(tx, 'book', 'book', 'draft');
  await addPost(tx, 'attachment', 'attachment', 'inherit', { parentId: ID.private, mimeType: 'image/jpeg' });
  await addPost(tx, 'revision', 'revision', 'inherit', { parentId: ID.open });
  await addPost(tx, 'autosave', 'revision', 'inherit', { parentId: ID.open, slug: `${ID.open}-autosave-v1` });
  for (const name of ['draft', 'private'])
    await addPostTerms(tx, ID[name], termsOf('category', 'post_tag', 'post_format'));
  await addPostTerms(tx, ID.book, termsOf('genre'));
  await setMeta(tx, 'post', ID.private, {
    color: 'secretprivate',
    _wp_old_slug: 'former',
    _thumbnail_id: `${ID.attachment}`,
  });
  await setMeta(tx, 'post', ID.attachment, { _wp_attached_file: '2026/12/secretattachment.jpg' });
  await setMeta(tx, 'post', ID.open, { notes: 'secretmeta', _notes: 'secretmeta' });
  await posts.update(tx, ID.protected, { content: 'secrettext', excerpt: 'secrettext', password: 'secretpassword' });
  await comments.update(tx, ID.onprotected, { content: 'secretonprotected' });
  await comments.update(tx, ID.comment, {
    authorEmail: 'secretreader@mail.example',
    authorIp: 'secretreader',
    agent: 'secretreader',
  });
  await addComment(tx, 'onprivate', 'private');
  await addComment(tx, 'held', 'open', { approved: '0', parentId: ID.comment });
  await addComment(tx, 'binned', 'product', { approved: 'trash', type: 'review' });
}

async function plantShop(tx) {
  await addPost(tx, 'newproduct', 'product', 'draft');
  await addPost(tx, 'variation', 'product_variation', 'publish', { parentId: ID.newproduct });
  await addPostTerms(tx, ID.newproduct, termsOf('product_cat', 'product_tag', 'product_brand', 'pa_color'));
  await addPostTerms(tx, ID.newproduct, await termsWhere(tx, 'slug', 'variable'));
  await setMeta(tx, 'post', ID.newproduct, { _sku: 'secretnewproduct', _regular_price: '9999', _price: '9999' });
  const files = encodeStored({ one: { id: 'one', name: 'File', file: 'https://harbor.example/secretdownload.zip' } });
  await setMeta(tx, 'post', ID.product, {
    _cost: 'secretcost',
    _downloadable_files: files,
    _upsell_ids: encodeStored([ID.newproduct]),
  });
  await users.update(tx, OWNER, { email: 'secretemail@mail.example', login: 'secretlogin' });
  await users.insert(tx, {
    id: ID.account,
    login: 'secretaccount',
    slug: 'secretaccount',
    displayName: 'A secretaccount',
  });
  await setMeta(tx, 'user', ID.account, { wp_capabilities: encodeStored({ subscriber: true }) });
}

async function plantAdministrative(tx) {
  await addPost(tx, 'entry', 'form_entry', 'publish');
  await addPostTerms(tx, ID.entry, termsOf('post_tag'));
  await setMeta(tx, 'post', ID.entry, { color: 'secretentry' });
  await setOption(tx, 'admin_email', 'secretadmin@mail.example');
}

async function plantCredentials(tx) {
  await users.update(tx, OWNER, { passwordHash: '$P$secrethash', activationKey: '1:secrethash' });
  await setMeta(tx, 'user', OWNER, {
    session_tokens: encodeStored({ secrethash: { expiration: 4_102_444_800 } }),
    ...applicationPassword('secrethash'),
  });
  await setOption(tx, 'logged_in_salt', 'secrethash');
}

/** In the order of planting. Each layer's readers may read the layers before it too. */
export const LAYERS = [
  {
    plant: plantEditorial,
    readers: EDITORS,
    names:
      'draft private scheduled trashed page book attachment revision autosave meta text password onprotected reader onprivate held binned',
  },
  { plant: plantShop, readers: SHOP, names: 'newproduct variation cost download email login account' },
  { plant: plantAdministrative, readers: ADMINS, names: 'entry admin' },
  { plant: plantCredentials, readers: NOBODY, names: 'hash' },
].map(({ names, ...layer }) => ({ ...layer, secrets: names.split(' ').map((name) => `secret${name}`) }));

export const hiddenFrom = (viewer) =>
  LAYERS.flatMap(({ readers, secrets }) => (readers.includes(viewer) ? [] : secrets));
