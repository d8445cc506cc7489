import { loadConfig } from '../../src/config/load-config.js';
import { useSite } from '../support/site.js';
import { bearer, post, WHO } from '../users/client.js';

const query = /* GraphQL */ `
  mutation ResetFromAForm {
    sendPasswordResetEmail(input: { username: "ann" }) {
      success
    }
  }
`;
const ORIGIN = 'https://app.example';

const preflight = (site, origin) =>
  site.fetch('/graphql', {
    method: 'OPTIONS',
    headers: { origin, 'access-control-request-method': 'POST', 'access-control-request-headers': 'authorization' },
  });

describe('by default', () => {
  const site = useSite('blank');
  const multipart = new FormData();
  multipart.set('operations', JSON.stringify({ query }));
  multipart.set('map', '{}');

  test.each([
    ['a link', `?${new URLSearchParams({ query })}`, {}],
    ['a form', '', { method: 'POST', body: new URLSearchParams({ query }) }],
    ['a multipart form', '', { method: 'POST', body: multipart }],
    ['a plain text form', '', { method: 'POST', body: JSON.stringify({ query }) }],
    ['a body with no type', '', { method: 'POST', body: new Blob([JSON.stringify({ query })]) }],
    [
      'a form with remembered credentials',
      '',
      { method: 'POST', body: multipart, headers: { authorization: 'Basic YTpi' } },
    ],
  ])('%s on another site runs no mutation', async (_what, search, init) => {
    const response = await site.fetch(`/graphql${search}`, { ...init, headers: { origin: ORIGIN, ...init.headers } });
    expect(response.status).toBe(search ? 405 : 403);
    expect(await site.sql`select from graphile_worker.jobs where task_identifier = 'send_password_link'`).toHaveLength(
      0,
    );
  });

  test('any origin may call the API without cookies, and can read a refusal', async () => {
    const { status, headers } = await preflight(site, ORIGIN);
    expect([status, headers.get('access-control-allow-origin'), headers.get('access-control-allow-headers')]).toEqual([
      204,
      '*',
      'authorization',
    ]);
    expect(headers.has('access-control-allow-credentials')).toBe(false);
    const refusal = await post(site, WHO, {}, { origin: ORIGIN, ...bearer('wrong') });
    expect([refusal.status, refusal.headers.get('access-control-allow-origin')]).toEqual([401, '*']);
    expect(refusal.headers.get('access-control-expose-headers')).toContain('Retry-After');
  });
});

describe('with a list of origins', () => {
  const site = useSite('blank', { config: { cors: { origins: [ORIGIN], credentials: true } } });

  test.each([
    [ORIGIN, ORIGIN, 'true'],
    [`${ORIGIN}.other.example`, null, null],
    ['null', null, null],
  ])('%s is answered with the origin %s', async (origin, ...expected) => {
    for (const { headers } of [await preflight(site, origin), await post(site, WHO, {}, { origin })]) {
      expect(['origin', 'credentials'].map((name) => headers.get(`access-control-allow-${name}`))).toEqual(expected);
      expect(headers.get('vary')).toContain('Origin');
    }
  });
});

test.each([
  [{ cors: { credentials: true } }, /credentials need a list of origins/],
  [{ cors: { origins: [`${ORIGIN}/`] } }, /origin with no path/],
  [{ trustedProxies: ['everyone'] }, /must be an address/],
])('the config %j is refused', (settings, message) => {
  expect(() => loadConfig({}, settings)).toThrow(message);
});
