import { randomUUID } from 'node:crypto';
import { badInput, notFound } from '../errors.js';
import { asInteger, asList, asRecord, asText, encodeStored, type PhpRecord } from '../formats/php.js';
import type { Client } from '../site/client.js';
import type { Viewer } from '../site/viewer.js';
import { loadMeta, setMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { loadViewer, users } from '../store/users.js';
import { write, type Writer } from '../store/write.js';
import { checkFastHash, fastHash } from './fast-hash.js';
import { findUserByName, onPrimary } from './find-user.js';
import { randomText } from './salts.js';
import { DAY_SECONDS, nowInSeconds } from './tokens.js';
import { editableUser } from './user-rights.js';

export interface ApplicationPassword {
  readonly uuid: string;
  readonly name: string;
  readonly created: Date;
  /** To the day. */
  readonly lastUsed: Date | null;
}

const KEY = '_application_passwords';
const MOST = 100;

const storedFor = async (scope: Scope, userId: number): Promise<PhpRecord[]> =>
  asList((await loadMeta(scope, 'user', userId)).value(KEY)).map(asRecord);

async function change(tx: Writer, userId: number, edit: (stored: PhpRecord[]) => PhpRecord[]): Promise<void> {
  await users.lock(tx, [userId]);
  tx.loaders.clear();
  await setMeta(tx, 'user', userId, { [KEY]: encodeStored(edit(await storedFor(tx, userId))) });
}

const describe = (stored: PhpRecord): ApplicationPassword => ({
  uuid: asText(stored.uuid),
  name: asText(stored.name),
  created: new Date(asInteger(stored.created) * 1000),
  lastUsed: stored.last_used ? new Date(asInteger(stored.last_used) * 1000) : null,
});

export async function listApplicationPasswords(scope: Scope, userId: number): Promise<ApplicationPassword[]> {
  await editableUser(scope, userId);
  return (await storedFor(scope, userId)).map(describe);
}

/** The password is returned this once: only its hash is kept. */
export function createApplicationPassword(
  scope: Scope,
  userId: number,
  givenName: string,
): Promise<{ password: string; details: ApplicationPassword }> {
  return write(scope, async (tx) => {
    await editableUser(tx, userId);
    const name = givenName.trim();
    if (!/^\P{Cc}{1,100}$/u.test(name)) throw badInput('Name the application in one line of up to 100 characters.');
    const password = randomText(24);
    const created = nowInSeconds();
    const added = {
      uuid: randomUUID(),
      app_id: '',
      name,
      password: fastHash(password),
      created,
      last_used: null,
      last_ip: null,
    };
    await change(tx, userId, (stored) => {
      if (stored.length >= MOST) throw badInput(`A user can have ${MOST} application passwords. Revoke one first.`);
      return [...stored, added];
    });
    return { password: password.replace(/.{4}(?=.)/g, '$& '), details: describe(added) };
  });
}

export function revokeApplicationPassword(scope: Scope, userId: number, uuid: string): Promise<void> {
  return write(scope, async (tx) => {
    await editableUser(tx, userId);
    await change(tx, userId, (stored) => {
      const kept = stored.filter((entry) => entry.uuid !== uuid);
      if (kept.length === stored.length) throw notFound(`This user has no application password "${uuid}".`);
      return kept;
    });
  });
}

export async function applicationViewer(
  given: Scope,
  client: Client,
  name: string,
  password: string,
): Promise<Viewer | undefined> {
  const scope = onPrimary(given);
  const user = await findUserByName(scope, name);
  // It is shown in groups of four, and may be sent with or without the spaces.
  const secret = password.replace(/[^a-z\d]/gi, '');
  for (const entry of await storedFor(scope, user?.id ?? 0)) {
    if (!user || !(await checkFastHash(secret, asText(entry.password)))) continue;
    if (asInteger(entry.last_used) + DAY_SECONDS < nowInSeconds()) {
      const used = { password: fastHash(secret), last_used: nowInSeconds(), last_ip: client.address };
      const note = (other: PhpRecord): PhpRecord => (other.password === entry.password ? { ...other, ...used } : other);
      await write(scope, (tx) => change(tx, user.id, (stored) => stored.map(note)));
    }
    return { ...(await loadViewer(scope, user)), credential: { kind: 'application-password', id: asText(entry.uuid) } };
  }
  return undefined;
}
