import { useSite } from '../support/site.js';

const SCRAPER = 'a-token-for-the-scraper';
const site = useSite('harbor', { env: { PRESSGATE_METRICS_TOKEN: SCRAPER, PRESSGATE_LOG_LEVEL: 'debug' } });

test('metrics are for the scraper and administrators only', async () => {
  expect((await site.fetch('/metrics')).status).toBe(401);
  expect((await site.fetch('/metrics', {}, 'editor1')).status).toBe(403);
  expect((await site.fetch('/metrics', {}, 'admin')).status).toBe(200);
  const scraped = await site.fetch('/metrics', { headers: { authorization: `Bearer ${SCRAPER}` } });
  expect(await scraped.text()).toMatch(/^pressgate_jobs\{state="failed"\} 0$/m);
});

test('a log line carries the request ID, and neither the token nor the query string', async () => {
  const response = await site.fetch(
    '/graphql?query={__typename}&secret=hunter2',
    { headers: { 'x-request-id': 'from-the-proxy' } },
    'admin',
  );
  expect(response.headers.get('x-request-id')).toBe('from-the-proxy');
  const line = site.logs.find(({ requestId }) => requestId === 'from-the-proxy');
  expect(line).toMatchObject({ level: 'debug', path: '/graphql', status: 200 });
  expect(JSON.stringify(site.logs)).not.toMatch(/hunter2|Bearer/);
});

test('an unexpected error is masked, and logged with its request ID but without the values sent', async () => {
  await site.sql`alter table posts rename to broken`;
  const { errors } = await site.graphql(/* GraphQL */ `
    query SearchForSecret {
      posts(where: { search: "hunter2" }) {
        totalCount
      }
    }
  `);
  await site.sql`alter table broken rename to posts`;

  expect(errors[0]).toMatchObject({
    message: expect.not.stringContaining('posts'),
    extensions: { code: 'INTERNAL_SERVER_ERROR' },
  });
  const logged = site.logs.filter(({ level }) => level === 'error');
  expect(logged).toEqual([
    expect.objectContaining({ requestId: expect.any(String), err: expect.objectContaining({ code: '42P01' }) }),
  ]);
  expect(JSON.stringify(logged)).not.toContain('hunter2');
});

test('an ID past 32 bits works as an id, and as a databaseId says why it cannot', async () => {
  await site.sql`insert into posts (id, type, status, date, modified) values (${2 ** 40}, 'post', 'publish', now(), now())`;
  const ask = (field) => site.graphql(`{ post(id: "${2 ** 40}", idType: DATABASE_ID) { ${field} } }`);
  expect((await ask('id')).data.post.id).toBe(btoa(`post:${2 ** 40}`));
  expect((await ask('databaseId')).errors[0].message).toContain('32 bits');
});
