import { createPost, updatePost } from '../../src/content/write/save-post.js';
import { globalId } from '../../src/graphql/relay/global-id.js';
import { comments } from '../../src/store/comments.js';
import { setMeta } from '../../src/store/meta.js';
import { addPostTerms } from '../../src/store/posts.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';
import { codeOf, idsOf, setOptions } from './arrange.js';

const site = useSite('harbor');
const SECRET = 'zanzibar';
const made = {};

beforeAll(async () => {
  const editor = await site.scope('editor1');
  made.draft = await createPost(editor, 'page', { title: SECRET, content: SECRET, status: 'draft', parentId: 231 });
  made.child = await createPost(editor, 'page', { title: 'Open child', status: 'publish', parentId: made.draft.id });
  made.locked = await createPost(editor, 'post', { title: 'Locked', content: SECRET, excerpt: SECRET, password: SECRET, status: 'publish' });
  made.revised = await createPost(editor, 'post', { title: 'Revised', content: SECRET, status: 'publish' });
  await updatePost(editor, made.revised.id, { content: `${SECRET} again` });
  await updatePost(editor, made.revised.id, { content: 'Open' });
  await write(site.system(), async (tx) => {
    const comment = { date: '2030-01-01 00:00:00', content: SECRET, authorEmail: `${SECRET}@mail.example`, authorIp: SECRET, agent: SECRET };
    made.onDraft = await comments.insert(tx, { ...comment, postId: made.draft.id });
    await comments.insert(tx, { ...comment, postId: made.locked.id });
    made.held = await comments.insert(tx, { ...comment, postId: made.revised.id, approved: '0' });
    await comments.insert(tx, { ...comment, postId: made.revised.id, parentId: made.held.id, content: 'Open' });
    await setMeta(tx, 'post', made.revised.id, { notes: SECRET, price: '12' });
    await setMeta(tx, 'post', made.locked.id, { price: SECRET });
    await setMeta(tx, 'post', 332, { _menu_item_object_id: String(made.draft.id) });
    await addPostTerms(tx, made.draft.id, [16]);
  });
});

const EVERY_PATH = /* GraphQL */ `
  query EveryPathToASecret($draft: ID!, $child: ID!, $locked: ID!, $revised: ID!, $onDraft: ID!) {
    node(id: $draft) { ...Texts }
    preview: contentNode(id: $revised, asPreview: true) { ...Texts }
    child: page(id: $child) { parent { node { ...Texts } } ancestors { nodes { ...Texts } } }
    about: page(id: 231) { children(where: { stati: [DRAFT] }) { nodes { ...Texts } } }
    locked: post(id: $locked) { ...Texts password blocks { renderedHtml } comments { nodes { ...Remark } } }
    revised: post(id: $revised) { preview { node { ...Texts } } revisions { nodes { ...Texts } } comments { nodes { ...Remark parent { node { ...Remark } } } } }
    revisions { nodes { ...Texts } }
    user(id: 2) { pages(where: { status: DRAFT }) { nodes { ...Texts } } revisions { nodes { ...Texts } } }
    comment(id: $onDraft) { ...Remark }
    comments(where: { status: "any", includeUnapproved: ["zanzibar@mail.example"] }) { nodes { ...Remark } }
    menuItem(id: 332) { label url connectedNode { node { ...Texts } } }
  }
  fragment Texts on Node {
    ... on NodeWithTitle { title rawTitle: title(format: RAW) }
    ... on NodeWithContentEditor { content rawContent: content(format: RAW) }
    ... on NodeWithExcerpt { excerpt rawExcerpt: excerpt(format: RAW) }
    ... on ContentNode { meta { price } }
  }
  fragment Remark on Comment {
    content raw: content(format: RAW) agent authorIp author { email ipAddress node { email } }
  }
`;

async function everyPath(login) {
  const ids = Object.entries(made).map(([name, row]) => [name, globalId('postId' in row ? 'comment' : 'post', row.id)]);
  const data = await site.data(EVERY_PATH, Object.fromEntries(ids), login);
  return Object.keys(data).filter((field) => JSON.stringify(data[field]).includes(SECRET));
}

test.each([undefined, 'subscriber1', 'author1'])('no path leads %s to a draft, a revision, protected text or an address', async (login) => {
  expect(await everyPath(login)).toEqual([]);
});

test('the same paths lead an editor to them', async () => {
  const paths = ['node', 'child', 'about', 'locked', 'revised', 'revisions', 'user', 'comment', 'comments', 'menuItem'];
  expect(await everyPath('editor2')).toEqual(paths);
});

test.each([
  'user(id: "editor1@harbor.example", idType: EMAIL) { id }',
  'user(id: "editor1", idType: USERNAME) { id }',
  'users(where: {role: ADMINISTRATOR}) { totalCount }',
  'users(where: {search: "@", searchColumns: [EMAIL]}) { totalCount }',
  'users(where: {orderby: {field: EMAIL}}) { totalCount }',
  'comments(where: {authorEmail: "reader4@mail.example"}) { totalCount }',
  'comments(where: {orderby: COMMENT_AUTHOR_IP}) { totalCount }',
  'post(id: 76) { metaValue(key: "_edit_last") }',
  'posts(where: {metaQuery: {metaArray: [{key: "notes", compare: EXISTS}]}}) { totalCount }',
  'generalSettings { email }',
])('%s is forbidden to a subscriber and open to an administrator', async (field) => {
  expect(codeOf(await site.graphql(`{ ${field} }`, {}, 'subscriber1'))).toBe('FORBIDDEN');
  expect(codeOf(await site.graphql(`{ ${field} }`, {}, 'admin'))).toBeUndefined();
});

test('a search does not look into addresses or protected comments', async () => {
  const query = /* GraphQL */ `
    query ProbingSearch {
      users(where: { search: "@harbor" }) { totalCount }
      comments(where: { search: "zanzibar" }) { totalCount }
    }
  `;
  expect(await site.data(query)).toEqual({ users: { totalCount: 0 }, comments: { totalCount: 0 } });
  expect(await site.data(query, {}, 'admin')).toEqual({ users: { totalCount: 10 }, comments: { totalCount: 4 } });
});

test("a user's cursor does not give their login away", async () => {
  const { users } = await site.data(/* GraphQL */ `
    query UserCursors { users(first: 1) { pageInfo { endCursor } } }
  `);
  expect(Buffer.from(users.pageInfo.endCursor, 'base64').toString()).not.toContain('admin');
});

test('public meta is a field, and an editor reads any key', async () => {
  const query = /* GraphQL */ `
    query PostMeta($id: ID!, $key: String!) { post(id: $id) { meta { price color } metaValues(key: $key) } }
  `;
  const id = made.revised.id;
  expect((await site.data(query, { id, key: 'price' })).post).toEqual({ meta: { price: '12', color: null }, metaValues: ['12'] });
  expect((await site.data(query, { id, key: 'notes' }, 'editor1')).post.metaValues).toEqual([SECRET]);
});

test('a menu in no location is hidden, with its items, from those who may not edit menus', async () => {
  await setOptions(site, { theme_mods_harbor: 'a:1:{s:18:"nav_menu_locations";a:1:{s:7:"primary";i:66;}}' });
  const query = /* GraphQL */ `
    query UnplacedMenu { menus { nodes { databaseId } } menu(id: 67) { name } menuItem(id: 337) { label } }
  `;
  expect(await site.data(query)).toEqual({ menus: { nodes: [{ databaseId: 66 }] }, menu: null, menuItem: null });
  const asAdmin = await site.data(query, {}, 'admin');
  expect([idsOf(asAdmin.menus), asAdmin.menuItem]).toEqual([[67, 66], { label: 'About' }]);
});
