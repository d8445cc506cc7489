import { useSite } from '../support/site.js';

const site = useSite('harbor');

const PAGE = `query ($where: RootQueryToProductConnectionWhereArgs, $after: String) {
  products(first: 4, after: $after, where: $where) { pageInfo { hasNextPage endCursor } nodes { databaseId } } }`;

async function idsOf(where) {
  const ids = [];
  for (let page; page?.pageInfo.hasNextPage !== false;) {
    page = (await site.data(PAGE, { where, after: page?.pageInfo.endCursor })).products;
    ids.push(...page.nodes.map((node) => node.databaseId));
  }
  return ids;
}

/** A second, idle sort key makes the query sort the category itself. */
async function expectSortedAlike(category) {
  const lists = [];
  for (const order of ['ASC', 'DESC']) {
    const byPrice = { field: 'PRICE', order };
    lists.push(await idsOf({ category, orderby: [byPrice] }));
    expect(lists.at(-1)).toEqual(await idsOf({ category, orderby: [byPrice, byPrice] }));
  }
  return lists[0];
}

test('a category by price follows changes of prices and of membership', async () => {
  const [{ id: termId, slug }] = await site.sql`
    select id, slug from terms t where taxonomy = 'product_cat' and not exists (select from terms where parent_id = t.id)
    order by count desc limit 1`;
  const before = await expectSortedAlike(slug);
  expect(before.length).toBeGreaterThan(4);
  expect(site.statements.some((text) => text.includes('from product_term_prices lead join lateral'))).toBe(true);

  const mutate = (text) => site.data(`mutation { done: ${text} }`, {}, 'admin');
  const { done } = await mutate(
    `createProduct(input: { name: "Pin", status: PUBLISH, regularPrice: 0.01, categories: [${termId}] }) { product { databaseId } }`,
  );
  const id = done.product.databaseId;
  expect(await expectSortedAlike(slug)).toContain(id);
  await mutate(`updateProduct(input: { id: ${id}, regularPrice: 99999 }) { clientMutationId }`);
  expect(await expectSortedAlike(slug)).toEqual([...before, id]);
  await mutate(`updateProduct(input: { id: ${id}, categories: [] }) { clientMutationId }`);
  expect(await expectSortedAlike(slug)).toEqual(before);
});

test('a restored backup has the same prices beside its terms', async () => {
  const copies = async () => [...(await site.sql`select * from product_term_prices order by post_id, term_id`)];
  const [before, file] = [await copies(), `${site.dataDir}/backup.tar.gz`];
  expect(await site.cli('backup', file)).toMatchObject({ code: 0 });
  expect(await site.cli('restore', file, '--force')).toMatchObject({ code: 0 });
  expect(await copies()).toEqual(before);
});
