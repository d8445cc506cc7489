import { findPosts } from '../../src/content/find/find-posts.js';
import { useSite } from '../support/site.js';

const site = useSite('blank');

const add = async (content) =>
  (
    await site.sql`insert into posts (type, status, date, modified, content) values ('post', 'publish', now(), now(), ${content}) returning id`
  )[0].id;
const search = async (s, more) =>
  (await findPosts(await site.scope(), { s, orderby: 'ID', order: 'ASC', ...more })).ids();

test('two words with the same hash are told apart', async () => {
  const [one, other] = ['zq56420', 'zq57410'];
  expect(await site.sql`select where hashtext(${one}) = hashtext(${other})`).toHaveLength(1);
  const ids = [await add(`about ${one}`), await add(`about ${other}`)];
  expect([await search(one), await search(other)]).toEqual([[ids[0]], [ids[1]]]);
});

test('the index alone does not decide for a long word, a term of several words, or one column', async () => {
  const long = await add(`${'x'.repeat(70)}needle`);
  await add('y'.repeat(70));
  const dotted = await add('harbor.example');
  await add('example harbor');
  expect(await search('needle')).toEqual([long]);
  expect(await search('harbor.example')).toEqual([dotted]);
  expect(await search('harbor', { search_columns: ['post_title'] })).toEqual([]);
});
