import fc from 'fast-check';
import { findPosts } from '../../src/content/find/find-posts.js';
import { pagePosts } from '../../src/content/find/page-posts.js';
import { useSite } from '../support/site.js';

const site = useSite('blank');

beforeAll(
  () => site.sql`
    insert into posts (type, status, date, modified)
    select case when n % 9 = 0 then 'page' else 'post' end, case when n % 7 = 0 then 'draft' else 'publish' end,
      timestamp '2020-01-01' + n % 700 * interval '1 day', now()
    from generate_series(1, 3000) n`,
);

const changes = [
  (id) =>
    site.sql`update posts set status = case status when 'draft' then 'publish' else 'draft' end where id % 50 = ${id % 50}`,
  (id) => site.sql`update posts set date = date + interval '40 days' where id % 40 = ${id % 40}`,
  (id) => site.sql`delete from posts where id = ${id}`,
  (id) =>
    site.sql`insert into posts (type, status, date, modified) select type, status, date, modified from posts where id = ${id}`,
];

test('totals and deep pages, which start from the monthly counts, equal those of a plain scan after any writes', async () => {
  const step = fc.record({
    change: fc.constantFrom(...changes),
    id: fc.integer({ min: 1, max: 3000 }),
    offset: fc.integer({ min: 1001, max: 2400 }),
    order: fc.constantFrom('ASC', 'DESC'),
  });
  await fc.assert(
    fc.asyncProperty(step, async ({ change, id, offset, order }) => {
      await Promise.all([change(id), changes[3](id + 1)]);
      const scanned = (
        await site.sql`select id from posts where type = 'post' and status = 'publish' order by date, id`
      ).map((row) => row.id);
      if (order === 'DESC') scanned.reverse();

      const found = await findPosts(await site.scope(), { post_type: 'post', order, offset, posts_per_page: 25 });
      expect(await found.ids()).toEqual(scanned.slice(offset, offset + 25));
      expect(site.statements.at(-1)).toContain('post_counts');

      const page = await pagePosts(await site.scope(), { post_type: 'post', order }, { last: 5, offset });
      expect(page.edges.map(({ node }) => node.id)).toEqual(scanned.slice(0, -offset).slice(-5));
      expect(await page.total()).toBe(scanned.length);
    }),
    { seed: 11, numRuns: 40 },
  );
});
