import { createHash, createHmac } from 'node:crypto';
import * as bcrypt from '@node-rs/bcrypt';
import pLimit from 'p-limit';
import { badInput } from '../errors.js';
import { perApp, type Scope } from '../store/scope.js';
import { checkPhpass, isPhpass } from './phpass.js';
import { pluggable } from './pluggable.js';
import { sameSecret } from './salts.js';

export interface Hashing {
  hash(scope: Scope, password: string): Promise<string>;
  /** An unknown user is checked against the empty hash, which must fail and take as long as any other. */
  check(scope: Scope, password: string, hash: string): Promise<boolean>;
  needsRehash(scope: Scope, hash: string): Promise<boolean>;
}

const SHORTEST = 8;
const LONGEST_BYTES = 4096;

// bcrypt runs on Node.js's four worker threads, which files and images need too.
const inTurn = perApp(() => pLimit(2));

/** bcrypt reads only 72 bytes, so WordPress gives it a digest of the whole password. */
const digestOf = (password: string): string => createHmac('sha384', 'wp-sha384').update(password).digest('base64');

const costOf = async (scope: Scope): Promise<number> =>
  (await scope.hooks.applyFilters(scope, 'wp_hash_password_options', { cost: 10 })).cost;

async function hashWithBcrypt(scope: Scope, password: string): Promise<string> {
  const cost = await costOf(scope);
  const hash = await inTurn(scope.services)(() => bcrypt.hash(digestOf(password), cost));
  // 2y is PHP's name for what the library calls 2b.
  return `$wp${hash.replace(/^\$2b/, '$$2y')}`;
}

async function checkOlderHash(password: string, hash: string): Promise<boolean> {
  if (isPhpass(hash)) return checkPhpass(password, hash);
  return sameSecret(hash, createHash('md5').update(password).digest('hex'));
}

export const hashingOf = pluggable('hashing', {
  hash: hashWithBcrypt,
  async check(scope, password, hash) {
    if (hash.startsWith('$wp$2')) return inTurn(scope.services)(() => bcrypt.verify(digestOf(password), hash.slice(3)));
    if (hash.startsWith('$2')) return inTurn(scope.services)(() => bcrypt.verify(password, hash));
    // A quick answer would tell an unknown user, or one with a weak hash, from the rest.
    const [matches] = await Promise.all([checkOlderHash(password, hash), hashWithBcrypt(scope, password)]);
    return matches;
  },
  needsRehash: async (scope, hash) => !hash.startsWith(`$wp$2y$${String(await costOf(scope)).padStart(2, '0')}$`),
});

/** WordPress ignores ASCII white space around a password, and no other kind. */
export function trimPassword(password: string): string {
  const isBlank = (at: number): boolean => ' \t\n\r\0\v'.includes(password.charAt(at));
  let [start, end] = [0, password.length];
  while (start < end && isBlank(start)) start++;
  while (start < end && isBlank(end - 1)) end--;
  return password.slice(start, end);
}

/** Refuses a password that is too short or too long to choose. */
export async function hashNewPassword(scope: Scope, password: string): Promise<string> {
  const trimmed = trimPassword(password);
  if (Buffer.byteLength(trimmed) > LONGEST_BYTES) throw badInput(`A password can have at most ${LONGEST_BYTES} bytes.`);
  if ([...trimmed].length < SHORTEST) throw badInput(`A password needs at least ${SHORTEST} characters.`);
  return hashingOf(scope).hash(scope, trimmed);
}

export async function checkPassword(scope: Scope, password: string, hash: string, userId = 0): Promise<boolean> {
  // WordPress's own forms hash a password with backslashes before its quotes.
  const spellings = new Set([password, password.replace(/['"\\]/g, '\\$&')]);
  let matches = false;
  if (Buffer.byteLength(password) <= LONGEST_BYTES) {
    for (const spelling of spellings) matches ||= await hashingOf(scope).check(scope, spelling, hash);
  }
  return scope.hooks.applyFilters(scope, 'check_password', matches, password, hash, userId);
}

export async function needsRehash(scope: Scope, hash: string, userId = 0): Promise<boolean> {
  const outdated = await hashingOf(scope).needsRehash(scope, hash);
  return scope.hooks.applyFilters(scope, 'password_needs_rehash', outdated, hash, userId);
}
