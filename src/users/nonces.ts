import type { Scope } from '../store/scope.js';
import { pluggable } from './pluggable.js';
import { saltedHash, sameSecret } from './salts.js';
import { DAY_SECONDS, nowInSeconds } from './tokens.js';

/** 1 for a nonce in the first half of its life, 2 in the second, and false for one that is not valid. */
export type NonceAge = 1 | 2 | false;

/** A nonce is bound to an action, and to the scope's viewer and their session. `time` is in seconds since 1970. */
export interface Nonces {
  create(scope: Scope, action: string, time: number): Promise<string>;
  verify(scope: Scope, nonce: string, action: string, time: number): Promise<NonceAge>;
}

async function nonceAt(scope: Scope, action: string, time: number, ticksAgo: number): Promise<string> {
  const { hooks, viewer } = scope;
  const life = await hooks.applyFilters(scope, 'nonce_life', DAY_SECONDS, action);
  const userId = viewer.id || (await hooks.applyFilters(scope, 'nonce_user_logged_out', 0, action));
  const tick = Math.ceil(time / (life / 2)) - ticksAgo;
  const hash = await saltedHash(scope, [tick, action, userId, viewer.credential?.id ?? ''].join('|'), 'nonce');
  return hash.slice(-12, -2);
}

export const noncesOf = pluggable('nonces', {
  create: (scope, action, time) => nonceAt(scope, action, time, 0),
  async verify(scope, nonce, action, time) {
    if (sameSecret(await nonceAt(scope, action, time, 0), nonce)) return 1;
    return sameSecret(await nonceAt(scope, action, time, 1), nonce) && 2;
  },
});

export const createNonce = (scope: Scope, action: string, time = nowInSeconds()): Promise<string> =>
  noncesOf(scope).create(scope, action, time);

/** Accepts a nonce that was made for any of the actions. */
export async function verifyNonce(
  scope: Scope,
  nonce: string,
  actions: readonly [string, ...string[]],
  time = nowInSeconds(),
): Promise<NonceAge> {
  for (const action of actions) {
    const age = await noncesOf(scope).verify(scope, nonce, action, time);
    if (age) return age;
  }
  await scope.hooks.doAction(scope, 'wp_verify_nonce_failed', nonce, actions[0], scope.viewer.user);
  return false;
}
