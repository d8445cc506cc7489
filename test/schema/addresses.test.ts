import fc from 'fast-check';
import { createPost, updatePost } from '../../src/content/write/save-post.js';
import { locate } from '../../src/content/links/locate.js';
import { permalinkOf } from '../../src/content/links/permalink.js';
import { useSite } from '../support/site.js';
import { setOptions } from './arrange.js';

const site = useSite('harbor', {
  config: {
    postTypes: {
      book: { single: 'book', plural: 'books', hasArchive: true },
      doc: { single: 'doc', plural: 'docs', hierarchical: true, rewriteSlug: 'help/docs', withFront: false },
    },
    maxPageSize: 500,
  },
});

const HARBOR = {
  home: 'https://harbor.example',
  permalink_structure: '/%year%/%monthnum%/%day%/%postname%/',
  show_on_front: 'page',
  category_base: '',
  woocommerce_permalinks: '',
};
afterEach(() => setOptions(site, HARBOR));

const ALL = /* GraphQL */ `
  query AllAddresses {
    contentNodes(first: 500) { nodes { databaseId uri link isPostsPage } }
    mediaItems(first: 100) { nodes { databaseId uri link isPostsPage } }
    terms(first: 100, where: { taxonomies: [CATEGORY, TAG, GENRE, PRODUCTCATEGORY, PACOLOR] }) { nodes { databaseId uri link } }
    users { nodes { databaseId uri } }
  }
`;
const BY_URI = /* GraphQL */ `
  query NodeAtAddress($uri: String!) {
    nodeByUri(uri: $uri) { __typename uri ... on DatabaseIdentifier { databaseId } ... on ContentType { name isFrontPage } }
  }
`;
const at = async (uri, login) => (await site.data(BY_URI, { uri }, login)).nodeByUri;

const STRUCTURES = [
  '',
  '/%postname%/',
  '/%year%/%monthnum%/%day%/%postname%/',
  '/archives/%post_id%',
  '/blog/%category%/%postname%.html',
  '/index.php/%year%/%postname%/',
  '/%category%/%postname%/',
  '/%author%/%hour%%minute%-%post_id%-%postname%',
];

describe('every published post, term and author', () => {
  beforeAll(async () => {
    const words = fc.constantFrom('Étude', '港の朝', 'a&b', '100%', 'Ελλάδα', 'tide', '⚓', 'x.y', '7', "it's", 'a_b');
    const titles = fc.sample(fc.array(words, { minLength: 2, maxLength: 3 }), { seed: 4, numRuns: 18 });
    const last = {};
    for (const [index, title] of titles.entries()) {
      const type = ['doc', 'page', 'post'][index % 3];
      const parentId = type !== 'post' && index % 4 !== 0 ? last[type] : undefined;
      last[type] = (await createPost(await site.scope('admin'), type, { title: `${title.join(' ')} ${type}`, status: 'publish', parentId })).id;
    }
  });

  test.each(STRUCTURES)('is found again by its uri and its link under the structure "%s"', async (structure) => {
    const settings = fc.record({
      home: fc.constantFrom('https://harbor.example', 'https://harbor.example/blog', 'http://harbor.example:8080/a/b'),
      show_on_front: fc.constantFrom('page', 'posts'),
      category_base: fc.constantFrom('', '/topics'),
      woocommerce_permalinks: fc.constantFrom('', 'a:1:{s:12:"product_base";s:19:"/shop/%product_cat%";}'),
    });
    const property = fc.asyncProperty(settings, async (options) => {
      await setOptions(site, { ...options, permalink_structure: structure });
      const nodes = Object.values(await site.data(ALL)).flatMap((list) => list.nodes.filter((node) => !node.isPostsPage));
      expect(nodes.length).toBeGreaterThan(300);
      const visitor = await site.scope();
      const addresses = nodes.flatMap(({ databaseId, uri, link }) => [uri, link ?? uri].map((address) => [address, databaseId]));
      const found = await Promise.all(addresses.map(async ([address]) => [address, (await locate(visitor, address))?.id]));
      expect(found).toEqual(addresses);
    });
    await fc.assert(property, { seed: 11 + STRUCTURES.indexOf(structure), numRuns: 2, endOnFailure: true });
  });
});

test.each([
  ['', '/?p=76', '/?page_id=232', '/?book=cafe-ferry', '/?cat=17', '/?author=2'],
  ['/news/%post_id%', '/news/76', '/about/team', '/news/book/cafe-ferry', '/news/category/news/local', '/news/author/editor1'],
  ['/index.php/%postname%/', '/index.php/cafe-lantern/', '/index.php/about/team/', '/index.php/book/cafe-ferry/', '/index.php/category/news/local/', '/index.php/author/editor1/'],
])('the structure "%s" gives the addresses that WordPress gives', async (structure, ...uris) => {
  await setOptions(site, { permalink_structure: structure });
  const data = await site.data(/* GraphQL */ `
    query SampleAddresses {
      post(id: 76) { uri }
      page(id: 232) { uri }
      book(id: 267) { uri }
      category(id: 17) { uri }
      user(id: 2) { uri }
    }
  `);
  expect(Object.values(data).map((node) => node.uri)).toEqual(uris);
});

test('in a subfolder, a link has the folder and a uri does not', async () => {
  await setOptions(site, { home: 'https://harbor.example/journal' });
  const data = await site.data(/* GraphQL */ `
    query SubfolderAddresses {
      page(id: "/journal/about/", idType: URI) { uri link }
      menuItem(id: 332) { uri path }
    }
  `);
  expect(data.page).toEqual({ uri: '/about/', link: 'https://harbor.example/journal/about/' });
  expect(data.menuItem).toEqual({ uri: '/about/', path: '/journal/about/' });
});

test('without a front page, the root is the list of posts', async () => {
  await setOptions(site, { show_on_front: 'posts' });
  expect(await at('/')).toEqual({ __typename: 'ContentType', name: 'post', uri: '/', isFrontPage: true });
  expect(await at('/blog/')).toMatchObject({ __typename: 'Page', uri: '/blog/' });
});

test('a post is still found under the slug that it had before', async () => {
  const editor = await site.scope('editor1');
  const post = await createPost(editor, 'post', { title: 'First name', status: 'publish' });
  const before = await permalinkOf(editor, post);
  await updatePost(editor, post.id, { slug: 'second-name' });
  expect(await at(before)).toMatchObject({ databaseId: post.id, uri: expect.stringContaining('/second-name/') });
});

test.each([
  ['/%E3%81%8A%E7%9F%A5%E3%82%89%E3%81%9B/', 'Page'],
  ['/ABOUT//team', 'Page'],
  ['/category/news/page/2/', 'Category'],
  ['/blog/page/3/', 'ContentType'],
  ['/2025/11/15/cafe-lantern/2/', 'Post'],
  ['/2025/11/15/cafe-lantern/#comment-42', 'Comment'],
  ['/?post_type=book', 'ContentType'],
  ['/?tag=bread', 'Tag'],
  ['/1999/11/15/cafe-lantern/', undefined],
  ['/team/', undefined],
  ['https://elsewhere.example/about/', undefined],
  ['/author/customer1/', undefined],
  ['/?p=214', undefined],
  ['/?p=99999999999999999999', undefined],
  ['/%zz/%00', undefined],
  ['/?tag=%00', undefined],
])('the address %s gives %s', async (uri, type) => {
  expect((await at(uri))?.__typename).toBe(type);
});
