import { blake2b } from '@noble/hashes/blake2.js';
import { checkPhpass } from './phpass.js';
import { sameSecret } from './salts.js';

const PREFIX = '$generic$';

/** How WordPress 6.8 and later store a long random secret, which needs no slow hash. Never for a chosen password. */
export function fastHash(secret: string): string {
  const bytes = (text: string): Uint8Array => Uint8Array.from(Buffer.from(text));
  return (
    PREFIX + Buffer.from(blake2b(bytes(secret), { key: bytes('wp_fast_hash_6.8+'), dkLen: 30 })).toString('base64url')
  );
}

/** Earlier versions stored these secrets with phpass. */
export async function checkFastHash(secret: string, hash: string): Promise<boolean> {
  if (secret.length > 256) return false;
  return hash.startsWith(PREFIX) ? sameSecret(hash, fastHash(secret)) : checkPhpass(secret, hash);
}
