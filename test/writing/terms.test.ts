import { deleteTerm } from '../../src/content/write/delete-term.js';
import { createPost } from '../../src/content/write/save-post.js';
import { createTerm, updateTerm } from '../../src/content/write/save-term.js';
import { terms } from '../../src/store/terms.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');
const create = async (input, taxonomy = 'category', login = 'editor1') =>
  createTerm(await site.scope(login), taxonomy, input);
const update = async (term, input) => updateTerm(await site.scope('editor1'), 'category', term.id, input);

test('a name is stored as WordPress stores it', async () => {
  expect(await create({ name: ' <b>Salt</b> & Rope ' })).toMatchObject({ name: 'Salt &amp; Rope', slug: 'salt-rope' });
});

test("a name is unique among siblings, and elsewhere borrows its parent's slug", async () => {
  const first = await create({ name: 'Knots' });
  await expect(create({ name: 'KNOTS' })).rejects.toMatchObject({ details: { termId: first.id } });
  expect((await create({ name: 'Knots', slug: 'more-knots' })).slug).toBe('more-knots');
  const parent = await create({ name: 'Sailing' });
  expect((await create({ name: 'Knots', parentId: parent.id })).slug).toBe('knots-sailing');
  await expect(update(parent, { slug: 'knots' })).rejects.toThrow(/already has the slug/);
});

test('of several equal terms that are created at once, one succeeds', async () => {
  const results = await Promise.allSettled([1, 2, 3, 4].map(() => create({ name: 'Race' }, 'genre')));
  expect(results.filter((result) => result.status === 'fulfilled')).toHaveLength(1);
});

test('a term cannot move under its own descendant, or into another taxonomy', async () => {
  const top = await create({ name: 'Top' });
  const below = await create({ name: 'Below', parentId: top.id });
  await expect(update(top, { parentId: below.id })).rejects.toThrow(/own ancestor/);
  await expect(update(top, { parentId: (await create({ name: 'Saga' }, 'genre')).id })).rejects.toThrow(/no term/);
});

test('deleting a category lifts its children, and files its posts under the default', async () => {
  const top = await create({ name: 'Fleet' });
  const middle = await create({ name: 'Ships', parentId: top.id });
  const child = await create({ name: 'Sloops', parentId: middle.id });
  const assigned = { category: { terms: [{ id: middle.id }] } };
  await createPost(await site.scope('editor1'), 'post', { title: 'Orphan', status: 'publish', terms: assigned });
  const { count } = await terms.load(site.system(), 1);

  await deleteTerm(await site.scope('editor1'), 'category', middle.id);
  expect((await terms.load(site.system(), child.id)).parentId).toBe(top.id);
  expect((await terms.load(site.system(), 1)).count).toBe(count + 1);
  await expect(deleteTerm(await site.scope('admin'), 'category', 1)).rejects.toThrow(/default term/);
});

test("the shop's terms need the shop's capabilities", async () => {
  await expect(create({ name: 'Teal' }, 'pa_color')).rejects.toMatchObject({ code: 'FORBIDDEN' });
  expect((await create({ name: 'Teal' }, 'pa_color', 'manager1')).slug).toBe('teal');
});

test("a new slug for a shop's attribute term reaches the variations that have it", async () => {
  const having = async (slug) =>
    (await site.sql`select from post_meta where key = 'attribute_pa_color' and value = ${slug}`).length;
  const [{ id, slug }] = await site.sql`
    select terms.id, slug from terms join post_meta on key = 'attribute_pa_color' and value = slug
    where taxonomy = 'pa_color' limit 1`;
  const before = await having(slug);
  await updateTerm(await site.scope('manager1'), 'pa_color', id, { slug: 'renamed' });
  expect([await having(slug), await having('renamed')]).toEqual([0, before]);
});
