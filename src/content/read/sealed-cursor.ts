import { createCipheriv, createDecipheriv, createHmac } from 'node:crypto';
import { badInput } from '../../errors.js';
import { perApp, type Services } from '../../store/scope.js';
import { FOREIGN_CURSOR } from './page.js';

// A cursor holds the values that its row is ordered by, so that it outlives the row. Users are ordered by their login,
// which is confidential, so the values are encrypted: they can be neither read nor made up to probe with.

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

const keysOf = perApp(({ secret }) => {
  const keyFor = (purpose: string): Buffer => createHmac('sha256', secret).update(purpose).digest();
  return { cipher: keyFor('cursor cipher'), nonce: keyFor('cursor nonce') };
});

/** `list` names the table and the ordering. The same place in a list always gets the same cursor. */
export function sealCursor(services: Services, list: string, values: readonly string[]): string {
  const keys = keysOf(services);
  const text = JSON.stringify(values);
  const nonce = createHmac('sha256', keys.nonce).update(list).update(text).digest().subarray(0, NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, keys.cipher, nonce).setAAD(Buffer.from(list));
  return Buffer.concat([nonce, cipher.update(text), cipher.final(), cipher.getAuthTag()]).toString('base64url');
}

export function openCursor(services: Services, list: string, cursor: string): string[] {
  const bytes = Buffer.from(cursor, 'base64url');
  try {
    const nonce = bytes.subarray(0, NONCE_BYTES);
    const decipher = createDecipheriv(CIPHER, keysOf(services).cipher, nonce, { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(list)).setAuthTag(bytes.subarray(-TAG_BYTES));
    const text = Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
    return JSON.parse(text.toString()) as string[];
  } catch {
    throw badInput(FOREIGN_CURSOR);
  }
}
