import { pressgate } from '../support/command.js';
import { useSite } from '../support/site.js';
import { bearer, codeOf, signIn, who } from './client.js';

const site = useSite('blank');

test('a new installation has no user, and the commands take the first one from creation to sign-out', async () => {
  expect(JSON.parse((await site.cli('user', 'list', '--json')).stdout)).toEqual([]);
  const password = (
    await site.cli('user', 'create', 'ann', 'ann@mail.example', '--role', 'administrator')
  ).stdout.trim();
  expect(password).toMatch(/^\w{24}$/);
  expect(codeOf(await signIn(site, 'ann', password))).toBeUndefined();

  await site.cli('user', 'set-role', 'ann', 'editor');
  expect((await site.cli('user', 'list', '--role', 'editor')).stdout).toMatch(/ann +ann@mail.example +ann +editor\n$/);

  await pressgate(['user', 'set-password', 'ann', '--password-stdin'], site.env, { input: 'from a pipe\n' });
  expect(codeOf(await signIn(site, 'ann', 'from a pipe'))).toBeUndefined();

  const token = (await site.cli('user', 'token', 'ann')).stdout.trim();
  expect(await who(site, bearer(token))).toBe('ann');
  await site.cli('user', 'logout', 'ann');
  expect(await who(site, bearer(token))).toBe('UNAUTHENTICATED');
});

test('creating a user tells their role, and a token warns of a user who has none', async () => {
  expect((await site.cli('user', 'create', 'cat')).stderr).toContain('and the role subscriber.');
  expect((await site.cli('user', 'token', 'cat')).stderr).toBe('');
  // As an export file's authors arrive.
  await site.sql`insert into users (login, slug) values ('dan', 'dan')`;
  expect(await site.cli('user', 'token', 'dan')).toEqual({
    code: 0,
    stdout: expect.stringMatching(/^eyJ\S+\n$/),
    stderr: expect.stringContaining('dan has no role'),
  });
});

test.each([
  [['token', 'nobody'], /no user "nobody"/],
  [['token', 'ann', '--days', 'soon'], /--days must be/],
  [['create', 'bob', '--role', 'boss'], /no role "boss"/],
])('user %j fails with its cause, and prints no result', async (args, message) => {
  expect(await site.cli('user', ...args)).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
});
