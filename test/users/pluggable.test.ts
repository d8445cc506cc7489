import { avatarHtml, avatarUrl } from '../../src/users/avatar.js';
import { createNonce } from '../../src/users/nonces.js';
import { replacePluggable } from '../../src/users/pluggable.js';
import { validateRedirect } from '../../src/users/redirects.js';
import { useSite } from '../support/site.js';
import { ASK_RESET, codeOf, signIn, takeMails, who } from './client.js';

const site = useSite('harbor');
const sent = [];

test.each([
  ['avatars', { url: () => 'own' }, () => avatarUrl(site.system(), 'a@mail.example'), 'own'],
  ['nonces', { create: () => 'own' }, () => createNonce(site.system(), 'act'), 'own'],
  ['redirects', { validate: () => 'own' }, () => validateRedirect(site.system(), '/', ''), 'own'],
  ['authentication', { identify: async () => (await site.scope('author1')).viewer }, () => who(site), 'author1'],
  [
    'hashing',
    { check: () => true, needsRehash: () => false },
    async () => codeOf(await signIn(site, 'admin', 'any')),
    undefined,
  ],
  [
    'mail',
    { send: (_scope, mail) => sent.push(...mail.to) },
    () =>
      site
        .data(ASK_RESET, { username: 'admin' })
        .then(() => takeMails(site))
        .then(() => sent.pop()),
    'admin@harbor.example',
  ],
])('%s can be replaced by one owner, and put back', async (name, part, observe, expected) => {
  const restore = replacePluggable(site.app.services, name, part, 'one');
  expect(await observe()).toBe(expected);
  expect(() => replacePluggable(site.app.services, name, part, 'two')).toThrow(/Both one and two/);
  restore();
  expect(await observe()).not.toBe(expected);
});

test("an avatar's tag escapes its text, and hides the address", async () => {
  const html = await avatarHtml(site.system(), ' Admin@harbor.example', { size: 48, alt: '"><script>' });
  expect(html).toContain('alt="&quot;&gt;&lt;script&gt;"');
  expect(html).toContain(
    '/avatar/f022f84412dfbe91736c088107a8227b46e8c64cc67ad76f1c31203893d8e2fd?s=96&amp;d=mm&amp;r=g 2x',
  );
});
