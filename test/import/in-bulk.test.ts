import fc from 'fast-check';
import { loadDemo } from '../../src/demo/load-demo.js';
import { importRows } from '../../src/import/import-rows.js';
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

test.each([
  ['an empty installation', () => undefined],
  ['the demo', (site) => loadDemo(site.app)],
])('a large import over %s is indexed for search as saving each post would', async (_, prepare) => {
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
    expect(inBulk.words).toEqual(expect.arrayContaining(oneByOne.words));
    expect(new Set(inBulk.words).size).toBe(inBulk.words.length);

    await site.sql`insert into posts (type, status, date, modified) values ('post', 'publish', now(), now())`;
    expect(await site.sql`select from post_search`).toHaveLength(posts.length + 1);
  } finally {
    await site.close();
  }
});
