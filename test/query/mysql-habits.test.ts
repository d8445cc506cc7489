import { findPosts } from '../../src/content/find/find-posts.js';
import { posts } from '../../src/store/posts.js';
import { setOption } from '../../src/store/options.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';
import { addPosts, idsOf } from './rows.js';

const site = useSite('blank');
let keys = 0;

/** Gives each value a post of its own, and returns the values whose posts the clause finds. */
async function matching(values, clause, args = {}) {
  const key = `key${++keys}`;
  const ids = await addPosts(
    site,
    values.map((value) => ({ meta: { [key]: value } })),
  );
  const found = await idsOf(site, { meta_query: [{ key, ...clause }], orderby: 'ID', order: 'ASC', ...args }, 'system');
  return found.map((id) => values[ids.indexOf(id)]);
}

describe('a meta value', () => {
  const long = 'x'.repeat(3000);
  test.each([
    ['equals despite case, accents and trailing spaces', { value: 'creme' }, ['Crème ', 'CREME'], [' creme', 'cremes']],
    ['equals across ligatures', { value: 'strasse' }, ['Straße'], ['strase']],
    ['equals across kana and widths', { value: 'カフェ1' }, ['かふぇ１', 'ｶﾌｪ1'], ['カフ']],
    ['keeps the short i apart', { value: 'мой' }, ['МОЙ'], ['мои']],
    ['is compared whole when it is long', { value: `${long}a` }, [`${long}A`], [`${long}b`]],
    ['differs when it is too long to be indexed', { value: 'a', compare: '!=' }, [long], ['A']],
    ['is compared byte for byte as BINARY', { value: 'a', type: 'BINARY' }, ['a'], ['A', 'a ']],
    ['contains a wildcard only literally', { value: '％', compare: 'LIKE' }, ['50%'], ['50']],
    ['contains a backslash only literally', { value: 'é\\', compare: 'LIKE' }, ['e\\x'], ['ex']],
    ['is the integer that it starts with', { value: 12, type: 'NUMERIC' }, ['12kg', ' 12.9', '+12e3'], ['kg12', '']],
    ['is rounded half away from zero', { value: '1.01', type: 'DECIMAL(5,2)' }, ['1.005', '101e-2'], ['1.015']],
    ['is clamped to its decimal type', { value: 99, type: 'DECIMAL(2,0)' }, ['99', '5000'], ['98']],
    ['wraps around as UNSIGNED', { value: 5, compare: '>', type: 'UNSIGNED' }, ['-1'], ['5']],
    [
      'is a date in any of its spellings',
      { value: '2024-06-01', type: 'DATE' },
      ['20240601', '24/6/1', '2024-06-01T09:00'],
      ['tbd', ''],
    ],
    [
      'is before every date when it is no date',
      { value: '2024-06-01', compare: '<', type: 'DATE' },
      ['2023-02-30', 'tbd', '', '2025-13-01'],
      ['2024-06-01', [null]],
    ],
    ['is midnight when it is no time', { value: '00:00', type: 'TIME' }, ['closed', '', '0'], ['00:01']],
    [
      'is a time, read from the right',
      { value: '00:09:30', type: 'TIME' },
      ['930', '0:9:30', '2024-01-01 00:09:30'],
      ['9:30'],
    ],
    [
      'is among listed dates',
      { value: ['2024-06-01', '20240602'], type: 'DATE' },
      ['2024-06-02 10:00'],
      ['2024-06-03'],
    ],
    [
      'is searched as it reads after a cast',
      { value: '-06-', compare: 'LIKE', type: 'DATE' },
      ['20240601'],
      ['20240706'],
    ],
    ['is ordered as text without a cast', { value: '9', compare: '<' }, ['10', '_'], ['9 ', 'a']],
    ['matches word boundaries', { value: '\\bcat\\b', compare: 'REGEXP' }, ['a CAT sat'], ['cats']],
    ['matches case but not accents loosely', { value: '^é.$', compare: 'REGEXP' }, ['Éa', 'éa\n'], ['ea', 'é\n\n']],
    [
      "matches Perl's syntax",
      { value: '(?-i)^(?<n>\\p{L}++)\\Q.*\\E\\x41{$', compare: 'RLIKE' },
      ['añ.*A{'],
      ['añ.*a{'],
    ],
    [
      'matches inside serialized PHP',
      { value: 'a:1:{i:0;s:\\d+:"x"', compare: 'REGEXP' },
      ['a:1:{i:0;s:1:"x";}'],
      ['x'],
    ],
  ])('%s', async (_, clause, wanted, others) => {
    expect(await matching([...wanted, ...others], clause)).toEqual(wanted);
  });

  test('sorts without regard to case or accents, and then by ID', async () => {
    expect(await matching(['b', 'Á', 'a', 'B', '10', '9'], {}, { orderby: 'meta_value' })).toEqual([
      '10',
      '9',
      'Á',
      'a',
      'b',
      'B',
    ]);
  });

  test('is refused an invalid regular expression', async () => {
    await expect(matching(['a'], { value: '(', compare: 'REGEXP' })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  });
});

describe('a key with several values', () => {
  test('gives its post once, sorted by the oldest value', async () => {
    const ids = await addPosts(site, [{ meta: { size: ['5', '1'] } }, { meta: { size: ['3', '9'] } }]);
    const found = await findPosts(site.system(), 'meta_key=size&orderby=meta_value_num&order=ASC');
    expect(await Promise.all([found.ids(), found.foundPosts()])).toEqual([[ids[1], ids[0]], 2]);
  });

  test('needs one row that passes all of its exclusions', async () => {
    const ids = await addPosts(site, [{ meta: { has: ['wifi', 'pool'] } }, { meta: { has: ['wifi', 'pets'] } }]);
    const meta_query = ['wifi', 'pool'].map((value) => ({ key: 'has', value, compare: '!=' }));
    expect(await idsOf(site, { meta_query }, 'system')).toEqual([ids[1]]);
  });
});

describe('weeks', () => {
  test.each([
    ['1', { '2021-01-03': 0, '2021-01-04': 1, '2024-12-30': 53 }],
    ['0', { '2021-01-02': 0, '2021-01-03': 1, '2023-12-31': 53 }],
    ['6', { '2021-01-08': 0, '2021-01-09': 1 }],
  ])('are numbered as MySQL does when they start on day %s', async (start, weeks) => {
    await write(site.system(), (tx) => setOption(tx, 'start_of_week', start));
    for (const [day, week] of Object.entries(weeks)) {
      const post__in = await addPosts(site, [{ date: `${day} 10:00:00` }]);
      expect([day, await idsOf(site, { post__in, date_query: [{ week: [week], compare: 'IN' }] })]).toEqual([
        day,
        post__in,
      ]);
    }
  });
});

describe('a search', () => {
  test('finds any part of any text, whatever the word index knows of it', async () => {
    const many = Array.from({ length: 400 }, (_, n) => `w${n}ing`).join(' ');
    const unspaced = '港の朝は静かで漁師たちは夜明け前に船を出していった';
    const [id] = await addPosts(site, [
      { title: 'Øresund', content: `<a href="https://x.example/a.b">It’s 5_0%</a> ${many} ${unspaced}` },
    ]);
    for (const s of ['resun', 'oresund', 'x.example/a.b', '"it’s 5_0%"', 'ing', '夜明け', '</a>']) {
      expect([s, await idsOf(site, { s })]).toEqual([s, [id]]);
    }
    expect(await idsOf(site, { s: 'example/b' })).toEqual([]);
  });

  test('follows edits and deletions', async () => {
    const [id] = await addPosts(site, [{ content: 'marmalade' }]);
    await write(site.system(), (tx) => posts.update(tx, id, { content: 'quince' }));
    expect([await idsOf(site, { s: 'marmalade' }), await idsOf(site, { s: 'quince' })]).toEqual([[], [id]]);
    await write(site.system(), (tx) => posts.remove(tx, [id]));
    expect(await site.sql`select from post_search where id = ${id}`).toHaveLength(0);
  });
});
