import { decodeHTML } from 'entities';
import fc from 'fast-check';
import { createPost, updatePost } from '../../src/content/write/save-post.js';
import { textDiff } from '../../src/formats/text-diff.js';
import { useSite } from '../support/site.js';
import { codeOf } from './client.js';

const DIFF = /* GraphQL */ `
  query CompareVersions($from: ID!, $to: ID!) {
    revisionDiff(fromId: $from, toId: $to) {
      title
      content
    }
  }
`;

const site = useSite('harbor');

const column = (html, side) =>
  [...html.matchAll(/<tr>(<td.*?<\/td>)(<td.*?<\/td>)<\/tr>/g)]
    .filter((cells) => cells[side] !== '<td></td>')
    .map((cells) => decodeHTML(cells[side].replace(/<.*?>/g, '')))
    .join('\n');

test('the two columns of a diff hold the two texts', () => {
  const text = fc
    .array(fc.constantFrom('tide', 'rope', ' ', '\n', '<b>', '&amp;', '港'), { maxLength: 30 })
    .map((parts) => parts.join('').trim());
  fc.assert(
    fc.property(text, text, (before, after) => {
      const html = textDiff(before, after);
      expect([column(html, 1), column(html, 2)]).toEqual(before === after ? ['', ''] : [before, after]);
    }),
    { seed: 6 },
  );
});

test('long texts with nothing in common still give a whole diff', () => {
  const [before, after] = ['a', 'b'].map((letter) =>
    Array.from({ length: 20_000 }, (_, line) => letter + line).join('\n'),
  );
  expect(column(textDiff(before, after), 2)).toBe(after);
});

test('those who may edit a post see the words that changed between its revisions', async () => {
  const { id } = await createPost(await site.scope('author1'), 'post', {
    title: 'Tides',
    content: 'None',
    status: 'publish',
  });
  for (const content of ['The tide is low', 'The tide is high'])
    await updatePost(await site.scope('author1'), id, { content });
  const [{ id: from }] = await site.sql`select id from posts where parent_id = ${id} and content like '%low'`;
  expect((await site.data(DIFF, { from, to: id }, 'author1')).revisionDiff).toEqual({
    title: null,
    content: expect.stringMatching(/The tide is <del>low<\/del>.*The tide is <ins>high<\/ins>/),
  });
  expect(codeOf(await site.graphql(DIFF, { from, to: id }, 'author2'))).toBe('FORBIDDEN');
  expect(codeOf(await site.graphql(DIFF, { from, to: 76 }, 'admin'))).toBe('BAD_USER_INPUT');
});
