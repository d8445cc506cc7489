import fc from 'fast-check';
import { fileIndex } from '../../src/deletion/index/file-index.js';
import { referenceIndex } from '../../src/deletion/index/reference-index.js';
import { loadDemo } from '../../src/demo/load-demo.js';
import { importRows } from '../../src/import/import-rows.js';
import { storePosts } from '../../src/import/merge/store-posts.js';
import { createNotes } from '../../src/import/notes.js';
import { createStaging } from '../../src/import/staging.js';
import { startSite } from '../support/site.js';

const PIECES = [
  'Sea',
  'é',
  'ß',
  '海',
  'a',
  'x'.repeat(30),
  ' ',
  '\n',
  '\t',
  '<',
  '>',
  '"',
  '/',
  '.',
  ',',
  '\\',
  '’',
  '{',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 25, size: 'max' }).map((pieces) => pieces.join(''));
const posts = fc
  .sample(fc.record({ title: text, excerpt: text, content: text, password: fc.constantFrom('', 'open') }), {
    seed: 8,
    numRuns: 2100,
  })
  .map((fields, index) => ({ id: index + 1, date: '2024-05-01 10:00:00', ...fields }));

const searchIndex = async ({ sql }) => ({
  posts: await sql`
    select id, protected, title, excerpt, content, array(select distinct unnest(words) order by 1) as keys
    from post_search order by id`.then(Array.from),
  words: (await sql`select word from search_words`).map(({ word }) => word),
});

const STARTS = [
  ['an empty installation', () => undefined],
  ['the demo', (site) => loadDemo(site.app)],
];

test.each(STARTS)('a large import over %s is indexed for search as saving each post would', async (_, prepare) => {
  const site = await startSite('blank');
  try {
    await prepare(site);
    await importRows(site.system(), { posts, options: { home: 'https://bulk.example' } });
    const inBulk = await searchIndex(site);
    await site.sql`truncate post_search, search_words`;
    await site.sql`select index_post_text(array(select id from posts))`;
    const oneByOne = await searchIndex(site);

    expect(inBulk.posts).toHaveLength(posts.length);
    expect(inBulk.posts).toEqual(oneByOne.posts);
    const words = new Set(inBulk.words);
    expect(oneByOne.words.filter((word) => !words.has(word))).toEqual([]);
    expect(words.size).toBe(inBulk.words.length);

    await site.sql`insert into posts (type, status, date, modified) values ('post', 'publish', now(), now())`;
    expect(await site.sql`select from post_search`).toHaveLength(posts.length + 1);
  } finally {
    await site.close();
  }
});

const references = ({ sql }) => sql`select * from media_references r order by r::text`.then(Array.from);

test.each(STARTS)('a large import over %s finds the uses of media that a rebuild does', async (_, prepare) => {
  const site = await startSite('blank');
  const image = (id) => `<img class="wp-image-${id}" src="/uploads/2024/05/Piér-${id}-300x200.jpg">`;
  const holders = [
    { content: image(1) },
    { content: `${'Long ago. '.repeat(250_000)}${image(2)}` },
    { excerpt: image(3), contentFiltered: image(4), title: 'buoy.png' },
    { type: 'attachment', title: 'namesake.png' },
    { type: 'revision', parentId: 7, content: '[gallery]' },
  ].map((fields, index) => ({ id: 5000 + index, date: posts[0].date, ...fields }));
  const postMeta = [
    [1, '_thumbnail_id', '5'],
    [5004, 'hero_size', '6'],
    [900_000, '_thumbnail_id', '7'],
    [1, '_product_image_gallery', '8,9'],
    [5004, '_hero_size', 'field_64b7'],
    [1, 'empty', null],
  ].map(([ownerId, key, value]) => ({ ownerId, key, value }));
  try {
    await prepare(site);
    await importRows(site.system(), {
      posts: [...holders, ...posts],
      postMeta,
      terms: [{ id: 1, taxonomy: 'category', name: 'News', slug: 'news', description: image(10) }],
      options: { home: 'https://bulk.example', site_icon: '11' },
    });
    const inBulk = await references(site);
    await referenceIndex.rebuild({ sql: site.sql });

    expect(inBulk).toEqual(await references(site));
    expect(inBulk.map(({ targetId }) => targetId)).toEqual(expect.arrayContaining([1, 2, 3, 4, 5, 7, 8, 9, 10, 11]));
    expect(inBulk.map(({ family }) => family)).toEqual(expect.arrayContaining(['2024/05/piér-2', 'buoy']));
  } finally {
    await site.close();
  }
});

const files = ({ sql }) => sql`select * from attachment_files order by attachment_id, path`.values().then(Array.from);

test.each(STARTS)('a large import over %s lists the files of attachments as a rebuild does', async (_, prepare) => {
  const site = await startSite('blank');
  const size = (file) => `a:1:{s:4:"file";s:${Buffer.byteLength(file)}:"${file}";}`;
  const sizes = `a:2:{s:5:"small";${size('Piér-30x20.jpg')}s:4:"same";${size('Piér-30x20.jpg')}}`;
  const postMeta = [
    [5000, '_wp_attached_file', '2024/05/Piér.jpg'],
    [5001, '_wp_attached_file', 'oldest.png'],
    [5000, '_wp_attachment_metadata', `a:1:{s:5:"sizes";${sizes}}`],
    [5001, '_wp_attached_file', 'newest.png'],
    [5002, '_wp_attached_file', null],
    [1, '_wp_attached_file', 'of-a-post.png'],
    [900_000, '_wp_attached_file', 'orphan.png'],
  ].map(([ownerId, key, value]) => ({ ownerId, key, value }));
  const attachments = [5000, 5001, 5002, 5003].map((id) => ({ id, date: posts[0].date, type: 'attachment' }));
  try {
    await prepare(site);
    await importRows(site.system(), {
      posts: [...attachments, ...posts],
      postMeta,
      options: { home: 'https://bulk.example' },
    });
    const inBulk = await files(site);
    await fileIndex.rebuild({ sql: site.sql });

    expect(inBulk).toEqual(await files(site));
    expect(inBulk).toEqual([
      [5000, '2024/05/Piér-30x20.jpg', '2024/05/piér'],
      [5000, '2024/05/Piér.jpg', '2024/05/piér'],
      [5001, 'oldest.png', 'oldest'],
    ]);
  } finally {
    await site.close();
  }
});

const definitions = async ({ sql }) =>
  (
    await sql`
      select indexdef as text from pg_indexes where schemaname = current_schema()
      union all select format('%s %s %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) from pg_constraint
      where connamespace = current_schema()::regnamespace
      union all select format('%s %s', tgenabled, pg_get_triggerdef(oid)) from pg_trigger where not tgisinternal
      union all select format('identity %s', indexrelid::regclass) from pg_index where indisreplident
      order by 1`
  ).map(({ text }) => text);

test.each(STARTS)('a large import over %s keeps the schema, and knows the same site again', async (_, prepare) => {
  const orphan = 900_000;
  const rows = {
    posts: [...posts, { id: 2 ** 40, date: '2020-01-02 03:04:05' }],
    terms: [{ id: 1, taxonomy: 'category', name: 'News', slug: 'news' }],
    postTerms: [1, 2 ** 40].map((postId) => ({ postId, termId: 1 })),
    postMeta: [1, 1, 2000, orphan, 2 ** 40, 2 ** 41].map((ownerId, n) => ({ ownerId, key: 'n', value: String(n) })),
    options: { home: 'https://bulk.example' },
  };
  const site = await startSite('blank');
  try {
    await prepare(site);
    const before = await definitions(site);
    await importRows(site.system(), rows);

    expect(await definitions(site)).toEqual(before);
    expect(await site.sql`select from post_terms join posts on id = post_id and date = post_date`).toHaveLength(2);
    expect(await site.sql`select value from post_meta where owner_id = 1 order by id`.values()).toEqual([['0'], ['1']]);

    const again = await importRows(site.system(), { ...rows, postMeta: rows.postMeta.slice(1) }, { mirror: true });
    expect(again.localEdits).toEqual([]);
    expect(again.changes).toEqual({ post: { added: 0, updated: 1, removed: 0, leftOver: 0 } });
  } finally {
    await site.close();
  }
});

test.each([
  ['a foreign key', 'create table notes (comment_id bigint references comments)'],
  ['a view', 'create view bylines as select id, author_url from comments group by id'],
  ['a replica identity', 'alter table post_meta replica identity using index post_meta_pkey'],
  ['a publication', 'create publication changes for table post_meta'],
])('a large import succeeds when %s relies on our primary keys', async (_, statement) => {
  const site = await startSite('blank');
  try {
    await site.sql.unsafe(statement);
    const before = await definitions(site);
    await importRows(site.system(), { posts, options: { home: 'https://bulk.example' } });

    expect(await site.sql`select from posts`).toHaveLength(posts.length);
    expect(await definitions(site)).toEqual(before);
  } finally {
    await site.close();
  }
});

test("a large import stores users before the posts that an operator's foreign key ties to them", async () => {
  const site = await startSite('blank');
  try {
    await site.sql`alter table posts add foreign key (author_id) references users`;
    await importRows(site.system(), {
      users: [{ id: 3, login: 'ann' }],
      posts: posts.map((post) => ({ ...post, authorId: 3 })),
      options: { home: 'https://bulk.example' },
    });

    expect(await site.sql`select from posts where author_id = 3`).toHaveLength(posts.length);
  } finally {
    await site.close();
  }
});

test('an account made before a large import survives it, and a mirror after it', async () => {
  const rows = { users: [{ id: 1, login: 'ann' }], posts, options: { home: 'https://bulk.example' } };
  const site = await startSite('blank');
  try {
    await site.sql`insert into users (login, slug) values ('local', 'local')`;
    await site.sql`insert into user_meta (owner_id, key, value) select id, 'nickname', 'Lo' from users`;
    await importRows(site.system(), rows);
    await importRows(site.system(), rows, { mirror: true, allowLargeRemoval: true });

    const users =
      await site.sql`select login, value from users left join user_meta on owner_id = users.id order by 1`.values();
    expect(users).toEqual([
      ['ann', null],
      ['local', 'Lo'],
    ]);
  } finally {
    await site.close();
  }
});

test("batches and new words are looked up by index, also under PostgreSQL's default costs", async () => {
  const content = Array.from({ length: 2000 }, (_, n) => `word${n}`).join(' ');
  const site = await startSite('blank');
  try {
    await site.sql.begin(async (sql) => {
      const tableScans = async () => {
        const tables = ['search_words', 'staged_posts', 'staged_post_meta'];
        const [{ scans }] = await sql`
          select sum(pg_stat_get_xact_numscans(name::regclass))::int as scans from unnest(${tables}::text[]) name`;
        return scans;
      };
      const staging = await createStaging(sql, createNotes());
      staging.addRecord('posts', { id: 1, content: 'Short' });
      staging.addRecord('post_meta', { owner_id: 1, key: 'n', value: '1' });
      for (const id of [2, 3, 4]) staging.addRecord('posts', { id, content: `${content} `.repeat(150) });
      await staging.flush();
      await sql`update staged_posts set date = now(), modified = now()`;
      await sql`update staged_post_meta set value = '2'`;
      await sql`set local random_page_cost = 4`;
      await sql`alter table posts disable trigger search_after_insert`;
      const before = await tableScans();
      await storePosts({ tx: { sql }, progress: () => undefined }, sql);

      // The posts and their meta are read through once, to size the batches.
      expect(await tableScans()).toBe(before + 2);
      expect(await sql`select from search_words`).toHaveLength(2001);
    });
  } finally {
    await site.close();
  }
});
