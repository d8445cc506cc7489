import { createCipheriv, createDecipheriv, createHmac } from 'node:crypto';
import { FOREIGN_CURSOR, type Page, type Paging } from '../content/read/page.js';
import { badInput } from '../errors.js';
import type { Scope } from '../store/scope.js';

const CIPHER = 'aes-256-gcm';
const NONCE_END = 12;
const TAG_END = NONCE_END + 16;

const keyFor = ({ services }: Scope, purpose: string): Buffer =>
  createHmac('sha256', services.secret).update(purpose).digest();

/** The nonce follows from the text, so that a place in a list always has the same cursor. */
function seal(scope: Scope, cursor: string): string {
  const nonce = createHmac('sha256', keyFor(scope, 'cursor-nonce')).update(cursor).digest().subarray(0, NONCE_END);
  const cipher = createCipheriv(CIPHER, keyFor(scope, 'cursor'), nonce);
  const text = Buffer.concat([cipher.update(cursor), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), text]).toString('base64url');
}

function unseal(scope: Scope, sealed: string): string {
  const bytes = Buffer.from(sealed, 'base64url');
  try {
    const cipher = createDecipheriv(CIPHER, keyFor(scope, 'cursor'), bytes.subarray(0, NONCE_END), {
      authTagLength: 16,
    });
    cipher.setAuthTag(bytes.subarray(NONCE_END, TAG_END));
    return Buffer.concat([cipher.update(bytes.subarray(TAG_END)), cipher.final()]).toString();
  } catch {
    throw badInput(FOREIGN_CURSOR);
  }
}

/** A cursor holds the values that its list is ordered by. This keeps them from whoever reads or forges one. */
export async function withPrivateCursors<Node>(
  scope: Scope,
  paging: Paging,
  list: (paging: Paging) => Promise<Page<Node>>,
): Promise<Page<Node>> {
  const { after, before } = paging;
  const page = await list({ ...paging, after: after && unseal(scope, after), before: before && unseal(scope, before) });
  return { ...page, cursorAt: (index) => seal(scope, page.cursorAt(index)) };
}
