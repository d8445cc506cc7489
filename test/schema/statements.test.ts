import { useSite } from '../support/site.js';

const site = useSite('harbor', { env: { PRESSGATE_CACHE: 'off' } });

async function statementsOf(query, variables, login) {
  await site.data(query, variables, login);
  const before = site.statements.length;
  const data = await site.data(query, variables, login);
  return { data, count: site.statements.length - before };
}

const EVERYTHING = /* GraphQL */ `
  query EveryRelation($size: Int!) {
    posts(first: $size) {
      totalCount
      nodes {
        uri title excerpt
        meta { price }
        template { templateName }
        lastEditedBy { node { name } }
        featuredImage { node { sourceUrl uri parent { node { uri } } } }
        preview { node { title } }
        revisions(first: 2) { nodes { title } }
        author { node { firstName roles { nodes { name } } posts(first: 2) { totalCount nodes { slug } } comments(first: 2) { nodes { id } } } }
        categories(first: 2) {
          nodes { uri parent { node { name } } ancestors { nodes { name } } children { totalCount nodes { name } } posts(first: 2) { nodes { slug } } }
        }
        tags(first: 2, where: { orderby: COUNT }) { totalCount nodes { name contentNodes(first: 1) { nodes { slug } } } }
        comments(first: 2) {
          totalCount
          nodes { content uri author { node { name } } parent { node { id } } commentedOn { node { slug } } replies(first: 2) { nodes { id } } }
        }
      }
    }
    pages(first: $size) { nodes { uri children { nodes { uri } } ancestors { nodes { uri } } parent { node { uri } } } }
    users(first: $size) { nodes { description pages(first: 1) { nodes { slug } } } }
    menus { nodes { menuItems(first: $size) { nodes { label uri connectedNode { node { uri } } menu { node { name } } childItems { nodes { label } } } } } }
  }
`;

test.each([undefined, 'admin'])('the statements of a query across all relations do not grow with the page size, for %s', async (login) => {
  const small = await statementsOf(EVERYTHING, { size: 10 }, login);
  const large = await statementsOf(EVERYTHING, { size: 40 }, login);
  expect(large.data.posts.nodes).toHaveLength(40);
  // Which look-ups happen to share a statement varies a little with the order in which the answers come.
  expect(large.count).toBeLessThanOrEqual(small.count + 5);
  expect(large.count).toBeLessThan(60);
});

test('a page of an archive takes a handful of statements', async () => {
  const { data, count } = await statementsOf(/* GraphQL */ `
    query ArchivePage {
      posts(first: 10, where: { categoryName: "news" }) {
        pageInfo { hasNextPage endCursor }
        nodes { id title uri date excerpt author { node { name uri } } categories { nodes { name uri } }
          featuredImage { node { altText sourceUrl(size: LARGE) srcSet mediaDetails { width height } } } }
      }
    }
  `);
  expect(data.posts.nodes).toHaveLength(10);
  expect(count).toBeLessThanOrEqual(7);
});
