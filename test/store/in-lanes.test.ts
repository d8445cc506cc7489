import { setImmediate } from 'node:timers/promises';
import { scannedSizes } from '../../src/deletion/index/scan-stored.js';
import { batchesOf, inBoundedLanes } from '../../src/store/in-lanes.js';
import { useSite } from '../support/site.js';

const site = useSite('blank');

const [LOWEST, HIGHEST] = [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];

test('batches cover every ID once, and each holds about as many bytes', async () => {
  const sizes = site.sql`select n * 10, 1000000 from generate_series(1, 6) n`;

  expect(await batchesOf(site.sql, sizes, 2_500_000)).toEqual([
    { first: LOWEST, last: 29, bytes: 2_000_400 },
    { first: 30, last: 49, bytes: 2_000_400 },
    { first: 50, last: HIGHEST, bytes: 2_000_400 },
  ]);
  expect(await batchesOf(site.sql, site.sql`select 1, 1 where false`)).toEqual([
    { first: LOWEST, last: HIGHEST, bytes: 0 },
  ]);
});

test("a post's excerpt and meta count towards a batch of the reference scan", async () => {
  const { sql } = site;
  await sql`
    insert into posts (id, type, status, date, modified, excerpt)
    select id, 'page', 'publish', now(), now(), case id when 2 then repeat('x', 100000) else '' end from generate_series(1, 5) id`;
  await sql`insert into post_meta (owner_id, key, value) values (3, '_elementor_data', repeat('x', 100000))`;
  await sql`insert into post_meta (owner_id, key, value) select 4, 'row_' || n, null from generate_series(1, 500) n`;

  const batches = await batchesOf(sql, scannedSizes(sql, 'post'), 100_000);

  expect(batches.map(({ first }) => first)).toEqual([LOWEST, 2, 3, 4]);
});

test.each([
  [1_000_000, 5],
  [30_000_000, 1],
])('batches of %i bytes are worked on %i at a time', async (bytes, most) => {
  const running = new Set();
  const counts = [];
  await inBoundedLanes(
    Array.from({ length: 12 }, () => ({ bytes })),
    async (batch) => {
      counts.push(running.add(batch).size);
      await setImmediate();
      running.delete(batch);
    },
  );

  expect(counts).toHaveLength(12);
  expect(Math.max(...counts)).toBe(most);
});
