import { useSite } from '../support/site.js';

const site = useSite('blank');

test('the page may load and call nothing but its own server', async () => {
  const response = await site.fetch('/admin/media');
  expect(response.headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self'; /);
  expect(await response.text()).not.toMatch(/https?:/);
});

test.each(['/admin/media/missing.js', '/admin/media/..%2Findex.js', '/admin/other'])(
  '%s is not found',
  async (route) => {
    expect((await site.fetch(route)).status).toBe(404);
  },
);
