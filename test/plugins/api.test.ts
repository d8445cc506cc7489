import { z } from 'zod';
import { createPost } from '../../src/content/write/save-post.js';
import { deleteContent } from '../../src/deletion/delete-content.js';
import { activatePlugin, deactivatePlugin } from '../../src/plugins/lifecycle.js';
import { pluginJobs } from '../../src/plugins/jobs.js';
import { pluginContext } from '../../src/plugins/plugin-context.js';
import { avatarUrl } from '../../src/users/avatar.js';
import { hashingOf } from '../../src/users/passwords.js';
import { validateRedirect } from '../../src/users/redirects.js';
import { quarters, upload } from '../media/images.js';
import { call, outcome } from '../rest/call.js';
import { useSite } from '../support/site.js';
import { inProcess } from './install.js';

let setup;
const site = useSite('harbor', {
  config: { plugins: [inProcess({ slug: 'probe', setup: (api) => setup(api) })], pluginSettings: { probe: { n: 7 } } },
});

async function withPlugin(given) {
  setup = given;
  await activatePlugin(site.system(), 'probe');
}
const turnOff = () => deactivatePlugin(site.system(), 'probe');
afterEach(async () => {
  await turnOff();
  // A schema is kept by its plugins' slugs, and the next test gives this slug another one.
  await site.data('{ __typename }');
});

const add = (input, type = 'post') => createPost(site.system(), type, { title: 'T', status: 'publish', ...input });
const read = async (id, fields) =>
  (await site.graphql(`{ post(id: ${id}, idType: DATABASE_ID) { ${fields} } }`)).data?.post;
const contextOf = async (login) => pluginContext(await site.scope(login), 'probe');

test('filters run by priority, then in the order they were added, until they are removed', async () => {
  let removeB;
  await withPlugin((api) => {
    api.addFilter('the_title', async (title) => `${title}a`);
    removeB = api.addFilter('the_title', (title) => `${title}b`);
    api.addFilter('the_title', (title) => `${title}z`, 99);
    api.addFilter('the_title', (title) => `${title}${api.settings.n}`, 1);
  });
  expect((await read((await add()).id, 'title')).title).toBe('T7abz');
  removeB();
  const { id } = await add();
  expect((await read(id, 'title')).title).toBe('T7az');
  await turnOff();
  expect((await read(id, 'title')).title).toBe('T');
});

test('a hook with no listener makes no promise', () => {
  const scope = site.system();
  expect(scope.hooks.applyFilters(scope, 'the_title', 'As it was')).toBe('As it was');
  expect(scope.hooks.doAction(scope, 'save_post')).toBeUndefined();
});

test('a plugin that throws is named in the log, hidden from the client, and its write is undone', async () => {
  await withPlugin((api) => {
    api.addAction('save_post', () => Promise.reject(new Error('Private detail')));
    api.addFilter('the_title', () => undefined);
    api.extendSchema((builder) => builder.queryField('broken', (t) => t.int({ resolve: () => JSON.parse('{') })));
  });
  const reply = await site.graphql('mutation { createPost(input: { title: "Undone" }) { post { id } } }', {}, 'admin');
  expect(reply.errors[0].message).not.toContain('Private detail');
  expect(await site.sql`select from posts where title = 'Undone'`).toHaveLength(0);
  await site.graphql('{ broken posts(first: 1) { nodes { title } } }');
  expect(site.logs.filter(({ plugin }) => plugin === 'probe').map(({ msg }) => msg)).toEqual(
    ['save_post', 'the field RootQuery.broken', 'the_title'].map((where) => `The plugin probe failed in ${where}`),
  );
});

test('a plugin adds types, fields and mutations, and they go with it', async () => {
  await withPlugin((api) =>
    api.extendSchema((builder) => {
      const note = builder.objectRef('Note').implement({
        fields: (t) => ({
          text: t.exposeString('text'),
          reader: t.string({ resolve: (_note, _args, { viewer }) => viewer.user?.login }),
        }),
      });
      builder.queryField('note', (t) =>
        t.field({ type: note, resolve: (_root, _args, { store }) => store.get('note') }),
      );
      builder.mutationField('setNote', (t) =>
        t.boolean({ args: { text: t.arg.string() }, resolve: (_root, args, { store }) => store.set('note', args) }),
      );
    }),
  );
  expect((await site.data('{ note { text } }')).note).toBeNull();
  await site.data('mutation { setNote(text: "Hello") }');
  expect((await site.data('{ note { text } }')).note.text).toBe('Hello');
  expect((await site.data('{ note { reader } }', {}, 'admin')).note.reader).toBe('admin');
  await turnOff();
  expect((await site.graphql('{ note { text } }')).errors[0].message).toContain('Cannot query field "note"');
});

test("a plugin's route checks its parameters, and is not cached unless it says so", async () => {
  let calls = 0;
  const route = {
    methods: ['GET'],
    args: { n: z.coerce.number().max(9) },
    handle: ({ n }) => ({ body: [n, ++calls] }),
  };
  await withPlugin((api) => api.addRoute('probe/v1', '/count', route));
  await call(site, 'GET /probe/v1/count?n=3');
  expect((await call(site, 'GET /probe/v1/count?n=3')).body).toEqual([3, 2]);
  expect(outcome(await call(site, 'GET /probe/v1/count?n=30'))).toBe('400 rest_invalid_param');
  await turnOff();
  expect(outcome(await call(site, 'GET /probe/v1/count?n=3'))).toBe('404 rest_no_route');
});

test('a plugin adds a post type, a taxonomy and an image size', async () => {
  await withPlugin((api) => {
    api.addPostType('recipe', { single: 'recipe', plural: 'recipes' });
    api.addTaxonomy('cuisine', { single: 'cuisine', plural: 'cuisines', postTypes: ['recipe'] });
    api.addImageSize('plate', { width: 60, height: 60, crop: true });
  });
  await add({ title: 'Soup', terms: { cuisine: { terms: [{ name: 'Thai' }] } } }, 'recipe');
  expect((await site.data('{ recipes { nodes { title cuisines { nodes { name } } } } }')).recipes.nodes).toEqual([
    { title: 'Soup', cuisines: { nodes: [{ name: 'Thai' }] } },
  ]);
  expect((await call(site, 'GET /wp/v2/recipe')).body).toHaveLength(1);
  const { databaseId } = await upload(site, await quarters(200, 100).jpeg().toBuffer(), 'soup.jpg');
  expect(await (await contextOf()).getImage(databaseId, 'plate')).toMatchObject({
    url: expect.stringMatching(/soup-60x60\.jpg$/),
    width: 60,
    height: 60,
  });
});

test('a plugin renders a shortcode and a block', async () => {
  const { id } = await add({ content: '[shout to="you"]hi[/shout]<!-- wp:probe/count {"n":2} /-->' });
  await withPlugin((api) => {
    api.addShortcode('shout', ({ attributes }, content, post) => `<b>${content} ${attributes.to} ${post.id}</b>`);
    api.addBlock('probe/count', async ({ attributes }) => `<i>${attributes.n + 1}</i>`);
  });
  expect((await read(id, 'content')).content).toContain(`<b>hi you ${id}</b><i>3</i>`);
  await turnOff();
  expect((await read(id, 'content')).content).toContain('[shout');
});

test("a plugin's jobs run when they are queued and by the clock", async () => {
  const ran = [];
  await withPlugin((api) => {
    api.addAction('save_post', (post, _update, context) => context.enqueue('index', { id: post.id }));
    api.addJob('index', { run: (payload) => ran.push(payload) });
    api.addJob('sweep', { everyMinutes: 5, run: () => ran.push('sweep') });
  });
  const { id } = await add();
  for (const ts of ['2030-01-01T00:04:00Z', '2030-01-01T00:05:00Z']) {
    await pluginJobs.find(({ schedule }) => schedule).run(site.system(), { _cron: { ts } });
    await site.runDueJobs();
  }
  expect(ran).toEqual([{ id }, 'sweep']);
});

test('a plugin replaces each pluggable part, until it is deactivated', async () => {
  const sent = [];
  await withPlugin((api) => {
    api.replace('mail', { send: async (_context, mail) => sent.push(mail.subject) });
    api.replace('avatars', { url: (_context, { size }) => `https://faces.example/${size}` });
    api.replace('hashing', {
      hash: async (_context, text) => `#${text}`,
      check: async () => false,
      needsRehash: async () => false,
    });
    api.replace('nonces', {
      create: async (_context, action) => action,
      verify: async (_context, a, b) => a === b && 1,
    });
    api.replace('redirects', { validate: async () => '/always' });
    api.replace('authentication', {
      async identify(context, { headers }) {
        const user = await (await context.actingAs('system')).findUser('login', headers.get('x-user') ?? '');
        return user ? (await context.actingAs(user)).viewer : context.viewer;
      },
      checkCredentials: async () => undefined,
    });
  });
  const viewerWith = async (headers) =>
    JSON.parse(await (await site.fetch('/graphql?query={viewer{username}}', { headers })).text()).data.viewer;
  expect([await viewerWith({}), await viewerWith({ 'x-user': 'editor1' })]).toEqual([null, { username: 'editor1' }]);

  const context = await contextOf();
  await context.sendMail({ to: ['a@harbor.example'], subject: 'Hello', message: 'There' });
  await site.runDueJobs();
  expect(sent).toEqual(['Hello']);
  expect([await context.createNonce('vote'), await context.verifyNonce('vote', 'vote')]).toEqual(['vote', true]);
  expect(await hashingOf(site.system()).hash(site.system(), 'word')).toBe('#word');
  expect(await validateRedirect(site.system(), '/here', '/')).toBe('/always');
  expect(await avatarUrl(site.system(), 'a@harbor.example')).toBe('https://faces.example/96');
  await turnOff();
  expect(await avatarUrl(site.system(), 'a@harbor.example')).toContain('gravatar');
});

test('a plugin vetoes a deletion, and a use that it declares keeps an image', async () => {
  const { databaseId: imageId } = await upload(site, await quarters(40, 40).jpeg().toBuffer(), 'kept.jpg');
  const [guarded, other] = [await add({ title: 'Guarded' }), await add({ featuredImageId: imageId })];
  await withPlugin((api) => {
    api.addFilter('pre_delete_post', (veto, post) => (post.title === 'Guarded' ? 'It is under review.' : veto));
    api.addFilter('media_uses', (uses, image) => (image.id === imageId ? [...uses, { holder: 'probe' }] : uses));
  });
  await expect(deleteContent(site.system(), [guarded.id], { force: true })).rejects.toThrow('It is under review.');
  const { deleted, keptMedia } = await deleteContent(site.system(), [other.id], { force: true });
  expect(deleted.map(({ id }) => id)).toContain(other.id);
  expect(keptMedia).toMatchObject([{ attachment: { id: imageId }, reason: 'IN_USE' }]);
});

test('no query hook and no reader of the context shows a visitor a draft', async () => {
  const draft = await add({ title: 'Hidden', status: 'draft' }, 'page');
  const child = await add({ parentId: draft.id, password: 'word', content: 'Hidden' }, 'page');
  await withPlugin((api) => {
    api.addAction('pre_get_posts', ({ args }) => Object.assign(args, { post_status: 'draft', post_type: 'page' }));
    api.addFilter('posts_pre_query', () => [draft.id]);
    api.addFilter('the_posts', (posts) => [...posts, draft]);
  });
  expect(JSON.stringify(await site.data('{ pages { nodes { title } } }'))).not.toContain('Hidden');
  expect(JSON.stringify((await call(site, 'GET /wp/v2/pages')).body)).not.toContain('Hidden');
  const visitor = await contextOf();
  expect(await (await visitor.findPosts({})).ids()).toEqual([]);
  expect([await visitor.getPost(draft.id), await visitor.render(child, 'content')]).toEqual([undefined, undefined]);
  expect(await visitor.ancestorsOf(child)).toEqual([]);
  expect(await (await contextOf('admin')).ancestorsOf(child)).toMatchObject([{ id: draft.id }]);
  await expect(visitor.updatePost(child.id, { title: 'Mine' })).rejects.toThrow('Sign in');
});

test('a failed transaction stores nothing, and an entry is taken only once', async () => {
  const context = await contextOf();
  await context.store.set('q:1', [1]);
  await expect(context.transaction(({ store }) => store.set('q:2', 2).then(() => JSON.parse('{')))).rejects.toThrow(
    'JSON',
  );
  expect([...(await context.store.list('q:'))]).toEqual([['q:1', [1]]]);
  const taken = await Promise.all([context.store.take('q:'), context.store.take('q:')]);
  expect(taken.map(({ size }) => size).sort()).toEqual([0, 1]);
});

describe('an update that sets the status to trash', () => {
  const statusOf = async (id) => (await site.sql`select status from posts where id = ${id}`)[0].status;
  const update = (id, status) =>
    site.graphql(
      `mutation { updatePost(input: { id: ${id}, title: "New", status: ${status} }) { post { title status } } }`,
      {},
      'admin',
    );

  test('can be vetoed, through either API', async () => {
    const { id } = await add();
    await withPlugin((api) => api.addFilter('pre_trash_post', () => 'Not today.'));
    expect((await update(id, 'TRASH')).errors[0].message).toContain('Not today.');
    expect(outcome(await call(site, `POST /wp/v2/posts/${id}`, 'admin', { status: 'trash' }))).toBe(
      '403 rest_cannot_delete',
    );
    expect(await read(id, 'title')).toEqual({ title: 'T' });
  });

  test('is logged, and so is the way back', async () => {
    const { id } = await add();
    expect((await update(id, 'TRASH')).data.updatePost.post).toEqual({ title: 'New', status: 'trash' });
    expect((await update(id, 'PUBLISH')).data.updatePost.post.status).toBe('publish');
    const log = await site.sql`select action from deletion_log order by id desc limit 2`;
    expect(log.map(({ action }) => action)).toEqual(['RESTORED', 'TRASHED']);
  });

  test("takes a product's variations along, both ways", async () => {
    const [{ id, parentId }] = await site.sql`
      select id, parent_id from posts where type = 'product_variation' and status = 'publish' order by id limit 1`;
    for (const status of ['trash', 'publish']) {
      await (await contextOf('admin')).updatePost(parentId, { status });
      expect([await statusOf(parentId), await statusOf(id)]).toEqual([status, status]);
    }
  });
});
