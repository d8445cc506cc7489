import { getNamedType, isLeafType, isNonNullType } from 'graphql';
import { updatePost } from '../../src/content/write/save-post.js';
import { createSchema } from '../../src/graphql/create-schema.js';
import { globalId } from '../../src/graphql/relay/global-id.js';
import { useSite } from '../support/site.js';
import { codeOf, setOptions } from './arrange.js';

const site = useSite('harbor');

const NODES = [
  ['Post', 'post', 76],
  ['Page', 'post', 232],
  ['Book', 'post', 255],
  ['MediaItem', 'post', 20],
  ['MenuItem', 'post', 333],
  ['Category', 'term', 17],
  ['Genre', 'term', 49],
  ['Menu', 'term', 66],
  ['User', 'user', 2],
  ['Comment', 'comment', 44],
  ['CommentAuthor', 'comment_author', 44],
  ['ContentType', 'post_type', 'book'],
  ['Taxonomy', 'taxonomy', 'genre'],
  ['UserRole', 'user_role', 'editor'],
  ['GeneralSettings', 'setting_group', 'general'],
];

/** Every field that needs no argument, to a depth. */
function selectionOf(type, depth) {
  const fields = Object.values(type.getFields?.() ?? {}).filter((field) => !field.args.some((arg) => isNonNullType(arg.type)));
  const selected = fields.map(({ name, type: result }) => {
    if (isLeafType(getNamedType(result))) return name;
    return depth > 0 ? `${name} ${selectionOf(getNamedType(result), depth - 1)}` : '';
  });
  return `{ __typename ${selected.join(' ')} }`;
}

describe('node(id:)', () => {
  let schema;
  beforeAll(() => (schema = createSchema(site.system().site)));

  test.each(NODES)('finds a %s by its global ID, and every one of its fields resolves', async (type, kind, key) => {
    const id = globalId(kind, key);
    const query = `query ($id: ID) { node(id: $id) { ... on ${type} ${selectionOf(schema.getType(type), 1)} } }`;
    expect((await site.data(query, { id }, 'admin')).node).toMatchObject({ __typename: type, id });
  });
});

test.each([
  ['post(id: "%e6%b8%af", idType: SLUG)', undefined],
  ['post(id: "wooden-chart-%E6%B8%AF%E3%81%AE%E6%9C%9D", idType: SLUG)', 150],
  ['post(id: "cafe-lantern", idType: URI)', 76],
  ['post(id: 232)', undefined],
  ['post(id: "dGVybTo3Ng==")', undefined],
  ['post(id: "/about/", idType: URI)', undefined],
  ['postBy(postId: 76)', 76],
  ['bookBy(uri: "/book/cafe-ferry/")', 267],
  ['mediaItem(id: "rope", idType: SLUG)', 17],
  ['contentNode(id: 76, idType: DATABASE_ID, contentType: PAGE)', undefined],
  ['category(id: "Food & Drink", idType: NAME)', 21],
  ['category(id: "/category/travel/日本/", idType: URI)', 27],
  ['tag(id: 16, idType: DATABASE_ID)', undefined],
  ['termNode(id: "news", idType: SLUG, taxonomy: CATEGORY)', 16],
  ['termNode(id: 66)', undefined],
  ['user(id: "/author/editor1", idType: URI)', 2],
  ['menu(id: "primary", idType: LOCATION)', 66],
  ['menu(id: "footer-links", idType: SLUG)', 67],
  ['comment(id: 44, idType: DATABASE_ID)', 44],
])('%s gives %s', async (field, id) => {
  expect((await site.data(`{ found: ${field} { databaseId } }`)).found?.databaseId).toBe(id);
});

test.each([
  'post(id: "cafe-lantern")',
  'node(id: "76")',
  'termNode(id: "news", idType: SLUG)',
  'tag(id: "a\\u0000", idType: NAME)',
])('%s is refused as bad input', async (field) => {
  expect(codeOf(await site.graphql(`{ ${field} { id } }`))).toBe('BAD_USER_INPUT');
});

test("a preview has the newest revision's texts and the post's own terms and image", async () => {
  await updatePost(await site.scope('editor1'), 76, { title: 'Second thoughts' });
  const { post, preview } = await site.data(
    /* GraphQL */ `
      query PreviewOfPost {
        post(id: 76) { ...Previewed previewRevisionDatabaseId }
        preview: post(id: 76, asPreview: true) { ...Previewed databaseId isRevision revisionOf { node { databaseId } } }
      }
      fragment Previewed on Post { title uri isPreview featuredImageId categories { nodes { slug } } }
    `,
    {},
    'editor1',
  );
  expect(post.isPreview).toBe(false);
  expect(preview).toEqual({
    title: 'Second thoughts',
    uri: `${post.uri}?preview=true`,
    isPreview: true,
    isRevision: true,
    featuredImageId: post.featuredImageId,
    categories: post.categories,
    databaseId: post.previewRevisionDatabaseId,
    revisionOf: { node: { databaseId: 76 } },
  });
});

test("the site's icon comes in the smallest size that is wide enough", async () => {
  await setOptions(site, { site_icon: '22' });
  const { generalSettings } = await site.data(/* GraphQL */ `
    query SiteIcon { generalSettings { small: siteIconUrl(size: 120) whole: siteIconUrl siteIcon { node { databaseId } } } }
  `);
  expect(generalSettings).toEqual({
    small: expect.stringMatching(/jacket-150x150\.jpg$/),
    whole: expect.stringMatching(/jacket\.jpg$/),
    siteIcon: { node: { databaseId: 22 } },
  });
});
