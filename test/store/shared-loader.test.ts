import { loadVisiblePost } from '../../src/content/find/visible-posts.js';
import { loadMeta, setMeta } from '../../src/store/meta.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor', { env: { PRESSGATE_CACHE: 'off' } });

async function statementsOf(work) {
  site.statements.length = 0;
  return { result: await work(), count: site.statements.length };
}

test('visitors who ask at the same time share their statements, and each gets their own answer', async () => {
  const query = `query ($category: String, $slug: ID!) {
    post(id: $slug, idType: SLUG) { title }
    posts(first: 3, where: { categoryName: $category }) {
      nodes { title tags { nodes { name } } featuredImage { node { sourceUrl } } } } }`;
  const wanted = await site.sql`
    select distinct on (t.slug) t.slug as category, p.slug from terms t join post_terms on term_id = t.id join posts p on p.id = post_id
    where taxonomy = 'category' and p.status = 'publish' and p.type = 'post' order by t.slug, p.id`;
  const alone = [];
  for (const variables of wanted) alone.push(await statementsOf(() => site.data(query, variables)));
  const together = await statementsOf(() => Promise.all(wanted.map((variables) => site.data(query, variables))));

  expect(wanted.length).toBeGreaterThan(5);
  expect(together.result).toEqual(alone.map(({ result }) => result));
  expect(together.count).toBeLessThan(alone.reduce((sum, { count }) => sum + count, 0) / 2);
});

test('a visitor is not given what an editor loads at the same moment', async () => {
  const [{ id }] = await site.sql`select id from posts where type = 'post' and status = 'draft' limit 1`;
  const scopes = [await site.scope('admin'), await site.scope(), await site.scope('admin')];
  const found = await Promise.all(scopes.map((scope) => loadVisiblePost(scope, id)));
  expect(found.map((post) => post?.id)).toEqual([id, undefined, id]);
});

test('a request that signs in while a statement is being gathered gives the others no rights', async () => {
  const [{ id }] = await site.sql`select id from posts where type = 'post' and status = 'draft' limit 1`;
  const [first, second, { viewer }] = [await site.scope(), await site.scope(), await site.scope('admin')];
  const loads = [loadVisiblePost(first, 96), loadVisiblePost(second, id)];
  Object.assign(first, { viewer });
  expect((await Promise.all(loads)).map((post) => post?.id)).toEqual([96, undefined]);
});

test('a request that begins after a write does not join a statement that was sent before it', async () => {
  const mood = async () => (await loadMeta(await site.scope(), 'post', 96)).text('mood');
  const early = mood();
  await write(site.system(), (tx) => setMeta(tx, 'post', 96, { mood: 'calm' }));
  expect(await mood()).toBe('calm');
  await early;
});

test.each([1.5, 'abc'])('the impossible ID %p fails only the request that gave it', async (id) => {
  const [one, other] = [await site.scope(), await site.scope()];
  const results = await Promise.allSettled([loadMeta(one, 'post', id), loadMeta(other, 'post', 96)]);
  expect(results.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
});
