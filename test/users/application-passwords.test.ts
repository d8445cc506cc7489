import { encodeStored } from '../../src/formats/php.js';
import { setMeta } from '../../src/store/meta.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';
import { codeOf, passwordOf, signIn, who } from './client.js';

const CREATE = /* GraphQL */ `
  mutation AddApplicationPassword($userId: ID) {
    createApplicationPassword(input: { name: "Deploy", userId: $userId }) {
      password
      applicationPassword {
        uuid
      }
    }
  }
`;
const REVOKE = /* GraphQL */ `
  mutation EndApplicationPassword($uuid: String!) {
    revokeApplicationPassword(input: { uuid: $uuid }) {
      success
    }
  }
`;
const LIST = /* GraphQL */ `
  query OwnApplicationPasswords {
    viewer {
      applicationPasswords {
        name
        lastUsed
      }
    }
  }
`;

const site = useSite('harbor');
const basic = (login, password) => ({ authorization: `Basic ${btoa(`${login}:${password}`)}` });

test('an application password works over Basic authentication, and only there, until it is revoked', async () => {
  const { password, applicationPassword } = (await site.data(CREATE, {}, 'editor1')).createApplicationPassword;
  expect(await who(site, basic('editor1', password))).toBe('editor1');
  expect(await who(site, basic('editor1@harbor.example', password.replaceAll(' ', '')))).toBe('editor1');
  expect(await who(site, basic('editor2', password))).toBe('UNAUTHENTICATED');
  expect(codeOf(await signIn(site, 'editor1', password))).toBe('UNAUTHENTICATED');
  expect((await site.data(LIST, {}, 'editor1')).viewer.applicationPasswords).toEqual([
    { name: 'Deploy', lastUsed: expect.any(String) },
  ]);
  await site.data(REVOKE, applicationPassword, 'editor1');
  expect(await who(site, basic('editor1', password))).toBe('UNAUTHENTICATED');
});

test("an account's own password does not work over Basic authentication", async () => {
  expect(await who(site, basic('editor1', passwordOf('editor1')))).toBe('UNAUTHENTICATED');
});

// The hashes were made with Python's hashlib.
test.each([
  ['BLAKE2b', '$generic$F6W18u0QEytvRVb59DemVWRxyTxU6vg_VK0s_f-h'],
  ['phpass', '$P$BsaltsaltDNYN2ty29svVIRWX7eFpb.'],
])('an imported application password under %s works, again and again', async (_kind, password) => {
  const stored = encodeStored([{ uuid: 'one', name: 'Phone', password, created: 1_600_000_000, last_used: null }]);
  await write(site.system(), (tx) => setMeta(tx, 'user', 4, { _application_passwords: stored }));
  for (let use = 1; use <= 2; use++)
    expect(await who(site, basic('author1', 'abcd EFGH 1234 ijkl MNOP 5678'))).toBe('author1');
  expect(await who(site, basic('author1', 'abcd EFGH 1234 ijkl MNOP 5679'))).toBe('UNAUTHENTICATED');
});

test('nobody makes one for a user whom they may not edit', async () => {
  expect(codeOf(await site.graphql(CREATE, { userId: 1 }, 'editor1'))).toBe('FORBIDDEN');
  expect(codeOf(await site.graphql(CREATE, { userId: 1 }, 'manager1'))).toBe('FORBIDDEN');
  expect(codeOf(await site.graphql(CREATE))).toBe('UNAUTHENTICATED');
});
