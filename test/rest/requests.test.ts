import { useSite } from '../support/site.js';
import { call, outcome } from './call.js';

const site = useSite('harbor', { env: { PRESSGATE_CACHE: 'off' } });
const get = async (route, login = undefined) => (await call(site, `GET ${route}`, login)).body;

test('a route is reached through rest_route too', async () => {
  const response = await site.fetch('/?rest_route=/wp/v2/posts/96/&_fields=id');
  expect(JSON.parse(await response.text())).toEqual({ id: 96 });
});

test('_fields picks nested fields, and context chooses among them', async () => {
  expect(await get('/wp/v2/posts/96?_fields=id,content.protected')).toEqual({ id: 96, content: { protected: false } });
  expect(await get('/wp/v2/posts/96?context=embed')).not.toHaveProperty('content');
  expect((await get('/wp/v2/posts/96')).title).not.toHaveProperty('raw');
  expect((await get('/wp/v2/posts/96?context=edit', 'editor1')).title.raw).toBe('Résumé Weather Lantern');
});

test('_embed brings the author, the image and the terms, or only what is named', async () => {
  const post = await get('/wp/v2/posts/70?_embed');
  expect(post._embedded).toMatchObject({
    author: [{ id: 4 }],
    'wp:featuredmedia': [{ id: 16, source_url: expect.stringContaining('/wp-content/uploads/') }],
    'wp:term': [[{ id: 22 }, { id: 20 }], [{ id: 44 }]],
  });
  expect(Object.keys((await get('/wp/v2/posts/70?_embed=author'))._embedded)).toEqual(['author']);
});

test('a page with everything embedded costs no more statements when it is longer', async () => {
  async function cost(size) {
    site.statements.length = 0;
    expect(await get(`/wp/v2/posts?_embed&context=embed&per_page=${size}`)).toHaveLength(size);
    return site.statements.length;
  }
  await cost(100);
  expect(await cost(100)).toBeLessThanOrEqual((await cost(25)) + 4);
});

test('every link in a reply leads somewhere', async () => {
  const routes = [
    'posts/96',
    'pages/241',
    'media/20',
    'categories/22',
    'comments/84',
    'users/4',
    'types/book',
    'taxonomies/genre',
  ];
  for (const route of routes) {
    const { curies, ...relations } = (await get(`/wp/v2/${route}`))._links;
    expect(relations).toHaveProperty('collection');
    for (const { href } of Object.values(relations).flat()) {
      const { status } = await call(site, `GET ${href.replace('https://harbor.example/wp-json', '')}`);
      expect([href, status]).toEqual([href, 200]);
    }
  }
});

test('the paging links keep the filters', async () => {
  const { headers } = await call(site, 'GET /wp/v2/posts?tags[]=40&tags[]=34&page=2&_fields=id');
  const next = /<https:\/\/harbor.example\/wp-json([^>]+)>; rel="next"/.exec(headers.get('link'))[1];
  expect(await get(next)).toEqual(await get('/wp/v2/posts?tags=40,34&page=3&_fields=id'));
});

test("a term filter can take in the term's children, and demand all terms", async () => {
  const total = async (query) =>
    Number((await call(site, `GET /wp/v2/posts?_fields=id&${query}`)).headers.get('x-wp-total'));
  expect(await total('categories[terms]=16&categories[include_children]=true')).toBeGreaterThan(
    await total('categories=16'),
  );
  expect(await total('tags[terms]=40,34&tags[operator]=AND')).toBe(
    (await total('tags=40')) + (await total('tags=34')) - 39,
  );
});

test('a protected post opens with its password only', async () => {
  const [{ password }] = await site.sql`select password from posts where id = 70`;
  expect((await get(`/wp/v2/posts/70?password=${password}`)).content.rendered).toContain('<p');
  expect(outcome(await call(site, 'GET /wp/v2/posts/70?password=wrong'))).toBe('403 rest_post_incorrect_password');
});

test("an author's editing list holds only what they may edit", async () => {
  const posts = await get('/wp/v2/posts?context=edit&status=any&per_page=100&_fields=author', 'author1');
  expect(new Set(posts.map((post) => post.author))).toEqual(new Set([4]));
});

test('a POST may stand for another method, and a GET may not', async () => {
  const { body: tag } = await call(site, 'POST /wp/v2/tags', 'editor1', { name: 'Brief' });
  const route = `/wp/v2/tags/${tag.id}?force=true&_method=DELETE`;
  expect(outcome(await call(site, `GET ${route}`, 'editor1'))).toBe('405 rest_invalid_method');
  expect((await call(site, `POST ${route}`, 'editor1')).body).toMatchObject({
    deleted: true,
    previous: { name: 'Brief' },
  });
});

test('a form is read like JSON', async () => {
  const init = {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: 'title=Form&sticky=true&tags[]=40&tags[]=34&meta[color]=red&__proto__[polluted]=1',
  };
  const post = JSON.parse(await (await site.fetch('/wp-json/wp/v2/posts', init, 'editor1')).text());
  expect(post).toMatchObject({ title: { raw: 'Form' }, sticky: true, tags: [40, 34], meta: { color: 'red' } });
  expect({}).not.toHaveProperty('polluted');
});

test("bad credentials and bad JSON are refused in WordPress's shape", async () => {
  const read = async (response) => ({ status: response.status, body: JSON.parse(await response.text()) });
  const forged = await site.fetch('/wp-json/wp/v2/posts', { headers: { authorization: 'Bearer nonsense' } });
  expect(await read(forged)).toMatchObject({ status: 401, body: { code: expect.any(String), data: { status: 401 } } });
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"title":' };
  expect(outcome(await read(await site.fetch('/wp-json/wp/v2/posts', init, 'editor1')))).toBe('400 rest_invalid_json');
});

describe('a batch', () => {
  const batch = (body) => call(site, 'POST /batch/v1', 'author1', body);
  const tag = (name) => ({ path: '/wp/v2/tags', body: { name } });

  test('answers each request by itself, in order', async () => {
    const { status, body } = await batch({
      requests: [tag('Once'), tag('Once'), { method: 'DELETE', path: '/wp/v2/pages/241' }, { path: '/batch/v1' }],
    });
    expect(status).toBe(207);
    expect(body.responses.map(outcome)).toEqual([
      '201',
      '400 term_exists',
      '403 rest_cannot_delete',
      '400 rest_batch_not_allowed',
    ]);
  });

  test('can demand that all are valid before any runs', async () => {
    const { body } = await batch({ validation: 'require-all-validate', requests: [tag('Never'), tag(undefined)] });
    expect(body).toMatchObject({ failed: 'validation', responses: [null, { status: 400 }] });
    expect(await get('/wp/v2/tags?search=Never')).toEqual([]);
  });

  test('may have 25 requests, and no more', async () => {
    const requests = Array.from({ length: 26 }, (_, index) => tag(`Bulk ${index}`));
    expect(outcome(await batch({ requests }))).toBe('400 rest_invalid_param');
    expect((await batch({ requests: requests.slice(1) })).body.responses.map(outcome)).toEqual(Array(25).fill('201'));
  });
});
