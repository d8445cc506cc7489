import { users } from '../../src/store/users.js';
import { write } from '../../src/store/write.js';
import { authenticate } from '../../src/users/authenticate.js';
import { useSite } from '../support/site.js';

const site = useSite('blank');

test('a token from the command stands for its user, in the role that they have now', async () => {
  await write(site.system(), (tx) => users.insert(tx, { login: 'ann', slug: 'ann' }));
  const token = (await site.cli('user', 'token', 'ann')).stdout.trim();
  await site.cli('user', 'set-role', 'ann', 'editor');
  const viewer = await authenticate(await site.scope(), {
    address: '',
    headers: new Headers({ authorization: `Bearer ${token}` }),
  });
  expect([viewer.user.login, viewer.roles]).toEqual(['ann', ['editor']]);
});
