import { createHmac } from 'node:crypto';
import { isIPv6 } from 'node:net';
import type { Config } from '../config/config.js';
import { only } from '../db/connect.js';
import { PressgateError } from '../errors.js';
import type { Client } from '../site/client.js';
import type { Scope } from '../store/scope.js';

export type Bucket = keyof Config['rateLimits'];

const COUNTED: Record<Bucket, string> = {
  requests: 'requests',
  signIn: 'failed sign-ins',
  signInAccount: 'failed sign-ins to this account',
  passwordReset: 'password reset requests',
  registration: 'registrations',
  comments: 'comments',
  renditions: 'new image renditions',
};

export function rateLimited(config: Config, bucket: Bucket, retryAfter: number): PressgateError {
  const { requests, seconds } = config.rateLimits[bucket];
  return new PressgateError(
    'RATE_LIMITED',
    `Too many ${COUNTED[bucket]}: the limit is ${requests} in ${seconds} seconds (rateLimits.${bucket}). ` +
      `Try again in ${retryAfter} seconds.`,
    { limit: `rateLimits.${bucket}`, retryAfter },
  );
}

/** What counts as one client. An IPv6 subscriber has a whole /64 to choose addresses from. */
export function networkOf(address: string): string {
  if (!address.includes(':') || !isIPv6(address)) return address;
  const mapped = /^::ffff:([\d.]+)$/i.exec(address)?.[1];
  if (mapped) return mapped;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(':');
}

/**
 * Counts one attempt, in every process together, and refuses it past the limit. `who` is a client, or the name of an
 * account. Call it outside a write, whose failure would undo the count. Returns the function that takes it back.
 */
export async function rateLimit(scope: Scope, bucket: Bucket, who: Client | string): Promise<() => Promise<void>> {
  if (scope.config.env.PRESSGATE_RATE_LIMIT === 'off') return () => Promise.resolve();
  const { pool, secret } = scope.services;
  const { requests, seconds } = scope.config.rateLimits[bucket];
  const subject = typeof who === 'string' ? `name ${who.toLowerCase()}` : `address ${networkOf(who.address)}`;
  const key = createHmac('sha256', secret).update(`rate limit ${bucket} ${subject}`).digest('base64url');
  const { attempts, wait } = only(
    await pool<{ attempts: number; wait: number }[]>`
      insert into rate_limits as old (key, attempts, resets_at)
      values (${key}, 1, now() + make_interval(secs => ${seconds}))
      on conflict (key) do update set
        attempts = case when old.resets_at <= now() then 1 else old.attempts + 1 end,
        resets_at = case when old.resets_at <= now() then excluded.resets_at else old.resets_at end
      returning attempts, ceil(extract(epoch from resets_at - now()))::int as wait`,
  );
  const takeBack = async (): Promise<void> => {
    await pool`update rate_limits set attempts = attempts - 1 where key = ${key} and attempts > 0`;
  };
  if (attempts <= requests) return takeBack;
  await takeBack();
  throw rateLimited(scope.config, bucket, wait);
}
