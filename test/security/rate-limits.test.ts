import { clientAddress } from '../../src/http/guard.js';
import { networkOf } from '../../src/users/rate-limit.js';
import { useSite } from '../support/site.js';
import { ASK_RESET, codeOf, post, signIn, WHO } from '../users/client.js';

const COMMENT = /* GraphQL */ `
  mutation CommentQuickly($content: String) {
    createComment(input: { commentOn: 76, author: "Reader", authorEmail: "reader@mail.example", content: $content }) {
      success
    }
  }
`;

const rateLimits = {
  requests: { requests: 30, seconds: 3600 },
  signIn: { requests: 3 },
  signInAccount: { requests: 5 },
  passwordReset: { requests: 2 },
  comments: { requests: 2 },
};
const from = (address) => ({ 'x-forwarded-for': address });
const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));
const limited = (replies) => replies.filter((reply) => codeOf(reply) === 'RATE_LIMITED');

function expectWait(reply, limit) {
  expect([reply.status, reply.errors[0].extensions.limit]).toEqual([429, `rateLimits.${limit}`]);
  expect(Number(reply.headers.get('retry-after'))).toBeGreaterThan(0);
}

describe('behind a trusted proxy', () => {
  const site = useSite('harbor', {
    env: { PRESSGATE_RATE_LIMIT: 'on' },
    config: { rateLimits, trustedProxies: ['loopback'] },
  });

  test('guesses made at once on two processes share one allowance, which returns with time', async () => {
    const targets = [site, await site.serve()];
    const guesses = await times(10, (index) => signIn(targets[index % 2], 'editor1', 'wrong', from('192.0.2.1')));
    expect(limited(guesses)).toHaveLength(7);
    expectWait(await signIn(targets[1], 'editor1', undefined, from('192.0.2.1')), 'signIn');
    expect(codeOf(await signIn(site, 'editor1', undefined, from('192.0.2.2')))).toBeUndefined();
    await site.sql`update rate_limits set resets_at = now()`;
    expect(codeOf(await signIn(site, 'editor1', undefined, from('192.0.2.1')))).toBeUndefined();
  });

  test('signing in rightly neither uses the allowance nor renews it', async () => {
    const codes = [];
    for (const password of ['no', undefined, 'no', undefined, 'no', 'no']) {
      codes.push(codeOf(await signIn(site, 'author1', password, from('192.0.2.3'))));
    }
    expect(codes).toEqual([
      'UNAUTHENTICATED',
      undefined,
      'UNAUTHENTICATED',
      undefined,
      'UNAUTHENTICATED',
      'RATE_LIMITED',
    ]);
  });

  test.each(['author2', 'nobody'])('guesses at %s from many addresses are limited too', async (login) => {
    expect(limited(await times(7, (index) => signIn(site, login, 'wrong', from(`198.51.100.${index}`))))).toHaveLength(
      2,
    );
  });

  test('reset mails and comments are limited', async () => {
    const resets = limited(
      await times(3, (index) => post(site, ASK_RESET, { username: `u${index}` }, from('192.0.2.4'))),
    );
    const comments = limited(
      await times(3, (index) => post(site, COMMENT, { content: `No. ${index}` }, from('192.0.2.4'))),
    );
    expect([resets.length, comments.length]).toEqual([1, 1]);
    expectWait(resets[0], 'passwordReset');
    expectWait(comments[0], 'comments');
  });

  test('general traffic is limited for each client', async () => {
    const refused = limited(await times(32, () => post(site, WHO, {}, from('192.0.2.5'))));
    expect(refused).toHaveLength(2);
    expectWait(refused[0], 'requests');
    expect((await post(site, WHO, {}, from('192.0.2.6'))).status).toBe(200);
  });

  test.each([
    ['127.0.0.1', '203.0.113.9, 192.0.2.7', '192.0.2.7'],
    ['127.0.0.1', '192.0.2.7:5123', '192.0.2.7'],
    ['127.0.0.1', 'nonsense', '127.0.0.1'],
    ['192.0.2.8', '192.0.2.7', '192.0.2.8'],
  ])('from %s, forwarded for "%s", the client is %s', (peer, forwarded, address) => {
    expect(clientAddress(site.app.services, peer, new Headers(from(forwarded)))).toBe(address);
  });
});

describe('with no trusted proxy', () => {
  const site = useSite('blank', { env: { PRESSGATE_RATE_LIMIT: 'on' }, config: { rateLimits } });

  test('a forged address buys no further guesses', async () => {
    expect(
      limited(await times(5, (index) => signIn(site, `u${index}`, 'wrong', from(`192.0.2.${index}`)))),
    ).toHaveLength(2);
  });
});

test('an IPv6 network is one client, and a mapped address is its IPv4 one', () => {
  expect(networkOf('2001:db8::1')).toBe(networkOf('2001:0DB8:0:0:ffff:1:2:3'));
  expect(networkOf('2001:db8:0:1::1')).not.toBe(networkOf('2001:db8::1'));
  expect(networkOf('::ffff:192.0.2.1')).toBe('192.0.2.1');
});
