import { createPost, updatePost } from '../../src/content/write/save-post.js';
import { encodeStored } from '../../src/formats/php.js';
import { loadMeta, setMeta } from '../../src/store/meta.js';
import { setOption } from '../../src/store/options.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');
const IMAGE = 20;
const PDF = 26;

const create = async (input, login = 'editor1', type = 'post') => createPost(await site.scope(login), type, input);
const update = async (post, input, login = 'editor1') => updatePost(await site.scope(login), post.id, input);
const page = (input) => create({ status: 'publish', ...input }, 'editor1', 'page');
const metaOf = (post) => loadMeta(site.system(), 'post', post.id);
const statusOf = async (post) => (await site.sql`select status from posts where id = ${post.id}`)[0].status;
async function termsOf(post) {
  const rows = await site.sql`select slug, count from terms join post_terms on id = term_id where post_id = ${post.id}`;
  return Object.fromEntries(rows.map(({ slug, count }) => [slug, count]));
}

describe('slugs', () => {
  test('posts that are published at the same moment under one title all get different slugs', async () => {
    const posts = await Promise.all(Array.from({ length: 8 }, () => create({ title: 'Rush', status: 'publish' })));
    expect(posts.map((post) => post.slug).sort()).toEqual(['rush', ...[2, 3, 4, 5, 6, 7, 8].map((n) => `rush-${n}`)]);
  });

  test('pages share a slug under different parents, and never take a page number or a feed', async () => {
    const [one, other] = [await page({ title: 'Deck' }), await page({ title: 'Hold' })];
    expect((await page({ title: 'Crew', parentId: one.id })).slug).toBe('crew');
    const second = await page({ title: 'Crew', parentId: other.id });
    expect(second.slug).toBe('crew');
    expect((await update(second, { parentId: one.id })).slug).toBe('crew-2');
    expect((await page({ title: '2' })).slug).toBe('2-2');
    expect((await page({ title: 'Feed' })).slug).toBe('feed-2');
  });

  test('a title with nothing to spell gives the ID as the slug', async () => {
    const post = await create({ title: '?!', status: 'publish' });
    expect(post.slug).toBe(String(post.id));
  });

  test('a published post remembers the slugs and the days that it had', async () => {
    const post = await create({ title: 'First', status: 'publish', date: '2024-01-02 10:00' });
    await update(post, { slug: 'second', date: '2024-01-03 10:00' });
    await update(post, { slug: 'third' });
    await update(post, { slug: 'first' });
    expect((await metaOf(post)).all('_wp_old_slug')).toEqual(['second', 'third']);
    expect((await metaOf(post)).all('_wp_old_date')).toEqual(['2024-01-02']);
  });

  test('a trashed post frees its slug, and comes back with a free one and its comments', async () => {
    const [{ id, slug, commentCount }] = await site.sql`
      select id, slug, comment_count from posts where type = 'post' and status = 'publish' and comment_count > 1 limit 1`;
    expect(await update({ id }, { status: 'trash' })).toMatchObject({ slug: `${slug}__trashed`, commentCount: 0 });
    expect((await create({ title: 'Heir', slug, status: 'publish' })).slug).toBe(slug);
    expect(await update({ id }, { status: 'publish' })).toMatchObject({ slug: `${slug}-2`, commentCount });
  });
});

describe('dates', () => {
  test.each([
    ['2024-01-15 12:00:00', '2024-01-15 12:00:00', '2024-01-15 17:00:00'],
    ['2024-07-15T12:00:00Z', '2024-07-15 08:00:00', '2024-07-15 12:00:00'],
    ['2024-07-15T12:00:00+09:00', '2024-07-14 23:00:00', '2024-07-15 03:00:00'],
    ['01/31/2017', '2017-01-31 00:00:00', '2017-01-31 05:00:00'],
  ])("%s is %s on the site's clocks", async (given, date, dateGmt) => {
    expect(await create({ title: 'Dated', status: 'publish', date: given })).toMatchObject({ date, dateGmt });
  });

  test('an undated draft is dated when it is published, and a dated one keeps its date', async () => {
    const undated = await create({ title: 'Undated' });
    await site.sql`update posts set date = '2020-01-01' where id = ${undated.id}`;
    expect(undated.dateGmt).toBeNull();
    const published = await update(undated, { status: 'publish' });
    expect(published).toMatchObject({ date: published.modified, dateGmt: published.modifiedGmt });
    const dated = await create({ title: 'Dated', date: '2020-01-01' });
    expect((await update(dated, { status: 'publish' })).date).toBe('2020-01-01 00:00:00');
  });

  test('a scheduled post is published when its time comes, and is then counted', async () => {
    const terms = { post_tag: { terms: [{ name: 'Soon' }] } };
    const [due, later] = [
      await create({ title: 'Due', status: 'publish', date: '2099-01-01', terms }),
      await create({ title: 'Later', status: 'publish', date: '2099-01-02' }),
    ];
    expect(await termsOf(due)).toMatchObject({ soon: 0 });
    // An import can bring a scheduled post without a job of its own, and even without a UTC date.
    await site.sql`update posts set date = '2020-01-01', date_gmt = null where id in (${due.id}, 51)`;
    const moved = await site.sql`
      update graphile_worker._private_jobs set run_at = now()
      where key = ${`publish-post-${due.id}`} and run_at = '2099-01-01 05:00Z'`;
    expect(moved.count).toBe(1);
    await site.runDueJobs();
    expect(await Promise.all([due, { id: 51 }, later].map(statusOf))).toEqual(['publish', 'publish', 'future']);
    expect(await termsOf(due)).toMatchObject({ soon: 1 });
  });
});

describe('rights', () => {
  test('a contributor can neither publish nor edit what was published', async () => {
    const post = await create({ title: 'Mine', slug: 'mine', status: 'pending' }, 'contributor1');
    expect(post.slug).toBe('');
    await expect(update(post, { status: 'publish' }, 'contributor1')).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await update(post, { status: 'publish' });
    await expect(update(post, { title: 'Changed' }, 'contributor1')).rejects.toMatchObject({ code: 'FORBIDDEN' });
  });

  test("an author cannot feature the image of another's private post, and so show it", async () => {
    const secret = await create({ title: 'Secret', status: 'private' });
    const image = await createPost(
      await site.scope('editor1'),
      'attachment',
      { parentId: secret.id },
      { mimeType: 'image/png' },
    );
    await expect(create({ title: 'Leak', featuredImageId: image.id }, 'author1')).rejects.toThrow(/no image/);
    await update(secret, { featuredImageId: image.id });
  });

  test('a contributor cannot make a post sticky', async () => {
    await expect(create({ title: 'Top', sticky: true }, 'contributor1')).rejects.toThrow(/make posts sticky/);
  });

  test("an author cannot attach media to another's post", async () => {
    const attach = async ({ id }) => create({ title: 'File', parentId: id }, 'author1', 'attachment');
    await expect(attach(await create({ title: 'Theirs', status: 'publish' }))).rejects.toThrow(/attach anything/);
    const own = await create({ title: 'Own' }, 'author1');
    expect((await attach(own)).parentId).toBe(own.id);
  });

  test("the right to edit others' posts does not reach their published or private ones", async () => {
    const grants = encodeStored({ contributor: true, edit_others_posts: true });
    await write(site.system(), (tx) => setMeta(tx, 'user', 8, { wp_capabilities: grants }));
    const edit = async (status) => update(await create({ title: 'Theirs', status }), { title: 'Mine' }, 'subscriber1');
    expect((await edit('draft')).title).toBe('Mine');
    await expect(edit('publish')).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(edit('private')).rejects.toMatchObject({ code: 'FORBIDDEN' });
  });

  test('only an administrator edits the privacy policy', async () => {
    const policy = await page({ title: 'Privacy' });
    await write(site.system(), (tx) => setOption(tx, 'wp_page_for_privacy_policy', String(policy.id)));
    await expect(update(policy, { title: 'None' })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect((await update(policy, { title: 'Yours' }, 'admin')).title).toBe('Yours');
  });

  test('HTML is filtered for an author, and not for an editor', async () => {
    const input = { title: '<h1>Hi</h1>', content: '<script>go()</script>', excerpt: '<p onclick="go()">x</p>' };
    expect(await create(input)).toMatchObject(input);
    expect(await create(input, 'author1')).toMatchObject({ title: 'Hi', content: 'go()', excerpt: '<p>x</p>' });
  });

  test('an author may make up a tag, but not a category', async () => {
    const post = await create({ title: 'Tagged', terms: { post_tag: { terms: [{ name: 'Fresh' }] } } }, 'author1');
    expect(await termsOf(post)).toHaveProperty('fresh');
    const terms = { category: { terms: [{ name: 'Fresh' }] } };
    await expect(update(post, { terms }, 'author1')).rejects.toMatchObject({ code: 'FORBIDDEN' });
  });

  test.each(['_wp_attached_file', ' _thumbnail_id', '＿price'])('nobody writes the protected key "%s"', async (key) => {
    await expect(create({ title: 'x', meta: [{ key, value: '1' }] }, 'admin')).rejects.toThrow(/protected meta key/);
  });
});

describe('bad input', () => {
  test.each([
    [{ date: '2024-02-30' }, /not a date/],
    [{ status: 'wc-pending' }, /not a status/],
    [{ commentStatus: 'maybe' }, /open, closed/],
    [{ authorId: 9999 }, /no user/],
    [{ featuredImageId: PDF }, /no image/],
    [{ content: 'a\0b' }, /NUL/],
    [{ terms: { genre: { terms: [] } } }, /cannot have terms/],
    [{ terms: { post_tag: { terms: [{ name: 'Unsaved' }, { id: 1 }] } } }, /no term/],
  ])('%j is refused, and nothing is saved', async (input, message) => {
    await expect(create({ title: 'Unsaved', ...input })).rejects.toThrow(message);
    expect(
      await site.sql`select from posts where title = 'Unsaved' union all select from terms where name = 'Unsaved'`,
    ).toHaveLength(0);
  });

  test('two moves at once cannot close a loop of pages', async () => {
    const [a, b] = [await page({ title: 'A' }), await page({ title: 'B' })];
    const moves = await Promise.allSettled([update(a, { parentId: b.id }), update(b, { parentId: a.id })]);
    expect(moves.map((move) => move.reason?.message).filter(Boolean)).toEqual([expect.stringMatching(/own ancestor/)]);
  });
});

test('each change of the text makes one revision, by whoever made it', async () => {
  const post = await create({ title: 'History', content: 'one' }, 'author1');
  await update(post, { content: 'two' });
  await update(post, { status: 'publish' });
  const revisions = await site.sql`
    select content, login from posts join users on users.id = author_id where parent_id = ${post.id} order by posts.id`;
  expect([...revisions]).toEqual([
    { content: 'one', login: 'author1' },
    { content: 'two', login: 'editor1' },
  ]);
});

test('a post without a category gets the default one', async () => {
  const post = await create({ title: 'Filed', terms: { category: { terms: [{ slug: 'world' }] } } });
  expect(Object.keys(await termsOf(post))).toEqual(['world']);
  await update(post, { terms: { category: { terms: [] } } });
  expect(Object.keys(await termsOf(post))).toEqual(['uncategorized']);
});

test('posts that bring the same new tag at the same moment share one term', async () => {
  const input = { title: 'Same', status: 'publish', terms: { post_tag: { terms: [{ name: 'Spring & Neap' }] } } };
  const [post] = await Promise.all([create(input), create(input), create(input)]);
  expect(await termsOf(post)).toMatchObject({ 'spring-neap': 3 });
});

test('meta and the featured image are set, replaced and removed', async () => {
  const meta = [
    { key: 'color', value: 'red' },
    { key: 'color', value: 'blue' },
    { key: 'size', value: { width: 2 } },
    { key: 'note', value: 'O:1:"X":0:{}' },
  ];
  const post = await create({ title: 'With meta', featuredImageId: IMAGE, meta });
  const saved = await metaOf(post);
  expect(saved.all('color')).toEqual(['red', 'blue']);
  expect(['size', 'note', '_thumbnail_id'].map(saved.value)).toEqual([{ width: 2 }, 'O:1:"X":0:{}', String(IMAGE)]);
  await update(post, { featuredImageId: 0, meta: [{ key: 'color', value: null }] });
  expect((await metaOf(post)).rows.map((row) => row.key).sort()).toEqual(['note', 'size']);
});
