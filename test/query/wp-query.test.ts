import { findPosts } from '../../src/content/find/find-posts.js';
import { setOption } from '../../src/store/options.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');

const FIND = /* GraphQL */ `
  query FindByWpQuery($where: WpQueryInput, $args: JSON) {
    wpQuery(where: $where, args: $args) {
      ids
      foundPosts
      maxNumPages
      flags
    }
  }
`;
const find = async (variables) => (await site.data(FIND, variables, 'admin')).wpQuery;
async function refusalOf(variables, query = FIND) {
  const [{ message, extensions }] = (await site.graphql(query, variables, 'admin')).errors;
  return `${extensions.code}: ${message}`;
}

describe('odd arguments', () => {
  const flagsOf = async (args) => (await find({ args })).flags.toSorted();

  test('a list of types that holds only "any" means any type', async () => {
    const found = await find({ args: { post_type: ['any'] } });
    expect(found.foundPosts).toBeGreaterThan(0);
    expect(found).toEqual(await find({ args: { post_type: 'any' } }));
  });

  test('only a single post can be an embed', async () => {
    expect(await flagsOf('embed=1&cat=16')).toEqual(['is_archive', 'is_category']);
    expect(await flagsOf('embed=1&p=32')).toEqual(['is_embed', 'is_single', 'is_singular']);
  });

  test('a later page of the front page is still the front page, and is paged', async () => {
    expect(await find({ args: 'paged=2' })).toMatchObject({ ids: [229], flags: expect.arrayContaining(['is_paged']) });
  });

  test('an exclusion that is not in capitals makes an archive of its taxonomy', async () => {
    const without = (operator) => ({ tax_query: [{ taxonomy: 'genre', field: 'slug', terms: ['nope'], operator }] });
    expect(await flagsOf(without('NOT IN'))).toEqual(['is_home']);
    expect(await find({ args: without('not in') })).toMatchObject({
      foundPosts: 21,
      flags: ['is_tax', 'is_archive'],
    });
  });
});

describe('where', () => {
  test.each([
    [{ postType: ['book'], postsPerPage: 4, paged: 2 }, 'post_type=book&posts_per_page=4&paged=2'],
    [{ cat: [16, -17], postStatus: ['PUBLISH', 'DRAFT'], title: null }, 'cat=16,-17&post_status=publish,draft'],
    [
      { search: 'storm', searchColumns: ['TITLE', 'CONTENT'], orderby: [{ field: 'RELEVANCE' }, { field: 'DATE' }] },
      's=storm&search_columns[]=post_title&search_columns[]=post_content',
    ],
    [
      { postIn: [98, 202, 67], orderby: [{ field: 'POST_IN' }] },
      { post__in: [98, 202, 67], orderby: 'post__in' },
    ],
    [
      { commentCount: { value: 2, compare: 'GREATER_THAN' }, hasPassword: false },
      { comment_count: { value: 2, compare: '>' }, has_password: false },
    ],
    [
      {
        taxQuery: {
          relation: 'OR',
          taxArray: [{ taxonomy: 'GENRE', field: 'SLUG', terms: ['poetry'] }],
          groups: [
            {
              taxArray: [
                { taxonomy: 'TAG', terms: ['39'] },
                { taxonomy: 'CATEGORY', terms: ['16'] },
              ],
            },
          ],
        },
      },
      {
        tax_query: {
          relation: 'OR',
          0: { taxonomy: 'genre', field: 'slug', terms: 'poetry' },
          1: [
            { taxonomy: 'post_tag', terms: 39 },
            { taxonomy: 'category', terms: 16 },
          ],
        },
      },
    ],
    [
      {
        metaQuery: {
          metaArray: [
            { key: 'color' },
            {
              name: 'cost',
              key: 'price',
              values: ['10.25', '49.75'],
              compare: 'BETWEEN',
              type: 'DECIMAL',
              decimals: 2,
            },
          ],
        },
        orderby: [{ field: 'META_VALUE', metaClause: 'cost', order: 'ASC' }],
      },
      {
        meta_query: {
          0: { key: 'color' },
          cost: { key: 'price', value: [10.25, 49.75], compare: 'BETWEEN', type: 'DECIMAL(10,2)' },
        },
        orderby: { cost: 'ASC' },
      },
    ],
    [
      {
        dateQuery: {
          relation: 'OR',
          dateArray: [{ after: '2025-06' }],
          groups: [{ dateArray: [{ year: [2020] }, { dayOfWeek: [2, 6], compare: 'BETWEEN' }] }],
        },
      },
      {
        date_query: {
          relation: 'OR',
          0: { after: '2025-06' },
          1: { relation: 'AND', 0: { year: 2020 }, 1: { dayofweek: [2, 6], compare: 'BETWEEN' } },
        },
      },
    ],
  ])('%j answers as its arguments do', async (where, args) => {
    const typed = await find({ where });
    expect(typed.foundPosts).toBeGreaterThan(0);
    expect(typed).toEqual(await find({ args }));
  });

  test.each([
    [{ postType: ['boook'] }, 'Did you mean "book"?'],
    [{ postsPerPage: -4 }, '"postsPerPage" must be -1 or more'],
    [{ year: 2023, monthnum: 2, day: 29 }, 'Month 2 has no day 29 in 2023'],
    [{ orderby: [{ field: 'META_VALUE' }] }, 'needs "metaQuery"'],
    [{ taxQuery: { taxArray: [{ taxonomy: 'TAG', terms: ['bread'] }] } }, 'Did you mean field: SLUG?'],
    [{ metaQuery: { metaArray: [{ key: 'price', values: ['1'], compare: 'BETWEEN' }] } }, 'takes two values'],
    [
      { metaQuery: { metaArray: [{ key: 'price', value: 'cheap', type: 'NUMERIC' }] } },
      'cannot be compared as NUMERIC',
    ],
    [{ dateQuery: { dateArray: [{ after: 'soon' }] } }, '"soon" is not a date'],
    [{ dateQuery: { dateArray: [{ after: '2023-02-30' }] } }, 'is not a date'],
  ])('%j is refused', async (where, message) => {
    expect(await refusalOf({ where })).toMatch(/^BAD_USER_INPUT/);
    expect(await refusalOf({ where })).toContain(message);
  });

  test('may be given beside args, but not for the same argument', async () => {
    expect(await find({ where: { cat: [16] }, args: 'm=2023' })).toEqual(await find({ args: 'cat=16&m=2023' }));
    expect(await refusalOf({ where: { cat: [16] }, args: 'cat=1' })).toContain('Give it once');
  });
});

describe('args', () => {
  test.each([
    [{ post_per_page: 3 }, 'Did you mean "posts_per_page"?'],
    ['genr=poetry', 'Did you mean "genre"?'],
    [{ meta_query: [{ key: 'a', comapre: '>' }] }, 'Did you mean "compare"?'],
    [{ date_query: [{ afetr: '2020' }] }, 'Did you mean "after"?'],
    ['__proto__[x]=1', 'is not an argument'],
    [7, 'must be an object'],
  ])('%j is refused', async (args, message) => {
    expect(await refusalOf({ args })).toContain(message);
  });

  const nested = (depth) => (depth === 0 ? { key: 'price' } : [nested(depth - 1)]);
  test.each([
    ['levels of nesting', { meta_query: nested(20) }],
    ['conditions', { category_name: Array(200).fill('news').join('+') }],
    ['items in one list', { post__in: Array(10_001).fill(1) }],
    ['bytes of search text', { s: 'é'.repeat(801) }],
    ['characters in a regular expression', { meta_key: 'a', meta_compare: 'REGEXP', meta_value: 'a'.repeat(501) }],
  ])('too many %s are refused by name', async (name, args) => {
    expect(await refusalOf({ args })).toMatch(new RegExp(`^LIMIT_EXCEEDED: .*${name}`));
  });

  test.each([
    { paged: 1e30, posts_per_page: 1e30 },
    { year: 1e9, m: '9'.repeat(30), p: 1e30 },
    { date_query: [{ after: { year: 0 }, before: '+999999999 years' }, { before: { year: 2020, month: 14 } }] },
    { tax_query: [{ taxonomy: 'category', terms: [1e30, {}, null] }] },
    { meta_query: [{ key: 'price', value: '1e999', type: 'DECIMAL(99,99)', compare: '>' }] },
  ])('absurd values in %j find nothing', async (args) => {
    expect((await find({ args: { ...args, ignore_sticky_posts: 1 } })).ids).toEqual([]);
  });

  test('an answer that depends on the clock or on chance is not to be cached', async () => {
    const holds = async (args) => {
      const scope = await site.scope();
      await findPosts(scope, args);
      return scope.answer.holdsUntil > Date.now();
    };
    const asked = ['orderby=rand', 'date_query[after]=-1 week', 'orderby=RAND(3)', 'date_query[after]=1 May 2020'];
    expect(await Promise.all(asked.map(holds))).toEqual([false, false, true, true]);
  });
});

test.each([
  ['category_name=news/local', { __typename: 'Category', uri: expect.stringContaining('local') }],
  ['genre=poetry', { __typename: 'Genre' }],
  ['post_type=book', { __typename: 'ContentType' }],
  ['pagename=about/team', { __typename: 'Page', uri: '/about/team/' }],
  ['author=2', { __typename: 'User' }],
  ['p=35', null],
  ['s=storm', null],
])('the queried object of %s is %j', async (args, expected) => {
  const query = /* GraphQL */ `
    query QueriedObjectOf($args: JSON) {
      wpQuery(args: $args) {
        queriedObject {
          __typename
          uri
        }
      }
    }
  `;
  expect((await site.data(query, { args })).wpQuery.queriedObject).toEqual(
    expected && expect.objectContaining(expected),
  );
});

test('nodes, IDs and the total come from one statement, which only an administrator may see', async () => {
  const query = /* GraphQL */ `
    query WpQuerySql($args: JSON) {
      wpQuery(args: $args) {
        sql
        ids
        foundPosts
        nodes {
          databaseId
        }
      }
    }
  `;
  const args = { s: "storm' --", orderby: 'title' };
  site.statements.length = 0;
  const { sql } = (await site.data(query, { args }, 'admin')).wpQuery;
  const sent = site.statements.filter((text) => text.includes('from posts p'));
  expect(sent).toEqual([sql.split('\n-- ')[0]]);
  expect(sent[0]).not.toContain('storm');
  expect((await site.graphql(query, { args }, 'editor1')).errors[0].extensions.code).toBe('FORBIDDEN');
});

test('IDs alone read no post and count nothing', async () => {
  site.statements.length = 0;
  await (await findPosts(site.system(), 'post_type=book')).ids();
  expect(site.statements).toEqual([expect.not.stringMatching(/count|content/)]);
});

test('the command prints posts, IDs or SQL, and names a mistake', async () => {
  const { ids } = await find({ args: 'post_type=book' });
  const [table, json, sql, mistake] = await Promise.all([
    site.cli('query', 'post_type=book'),
    site.cli('query', '{"post_type":"book"}', '--json'),
    site.cli('query', 'post_type=book', '--sql'),
    site.cli('query', 'post_typ=book'),
  ]);
  expect(table.stdout.split('\n')[1]).toMatch(new RegExp(`^${ids[0]} +book`));
  expect(JSON.parse(json.stdout).ids).toEqual(ids);
  expect(sql.stdout).toMatch(/^select .*= "book"/s);
  expect(mistake).toMatchObject({ code: 1, stderr: expect.stringContaining('Did you mean "post_type"?') });
});

test('a site with a static front page answers for it, and for its posts page', async () => {
  const options = { show_on_front: 'page', page_on_front: '231', page_for_posts: '243' };
  for (const [name, value] of Object.entries(options)) await write(site.system(), (tx) => setOption(tx, name, value));
  expect(await find({ args: {} })).toMatchObject({
    ids: [231],
    flags: expect.arrayContaining(['is_front_page', 'is_page']),
  });
  expect(await find({ args: 'pagename=contact' })).toMatchObject({
    foundPosts: 169,
    flags: ['is_home', 'is_posts_page'],
  });
});

test('a reply holds at most 1,000 nodes and 10,000 IDs, and is refused rather than cut', async () => {
  await site.sql`insert into posts (type, status, date, modified) select 'bulk', 'publish', now(), now() from generate_series(1, 10001)`;
  const nodes = /* GraphQL */ `
    query TwoListsOfNodes($args: JSON) {
      a: wpQuery(args: $args) {
        nodes {
          id
        }
      }
      b: wpQuery(args: $args) {
        nodes {
          id
        }
      }
    }
  `;
  expect((await site.data(nodes, { args: 'post_type=bulk&posts_per_page=500' }, 'admin')).b.nodes).toHaveLength(500);
  expect(await refusalOf({ args: 'post_type=bulk&posts_per_page=501' }, nodes)).toMatch(
    /^LIMIT_EXCEEDED: .*1,000 posts/,
  );
  expect((await find({ args: 'post_type=bulk&posts_per_page=10000' })).ids).toHaveLength(10_000);
  expect(await refusalOf({ args: 'post_type=bulk&nopaging=1' })).toMatch(/^LIMIT_EXCEEDED: .*10,000 IDs/);
});
