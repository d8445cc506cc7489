import { LRUCache } from 'lru-cache';
import { perApp, type Services } from '../../store/scope.js';
import { networkOf } from '../../users/rate-limit.js';

const MOST_CLIENTS = 50_000;

// Each process counts for itself, since a statement for each request would cost more than most of them do.
const windowsOf = perApp(() => new LRUCache<string, { count: number; ends: number }>({ max: MOST_CLIENTS }));

/** Takes one request from a client's allowance and returns 0. If there is none, returns the seconds until there is. */
export function secondsToWait(services: Services, address: string): number {
  const { env, rateLimits } = services.config;
  if (env.PRESSGATE_RATE_LIMIT === 'off') return 0;
  const { requests, seconds } = rateLimits.requests;
  const [windows, client, now] = [windowsOf(services), networkOf(address), performance.now()];
  const window = windows.get(client);
  if (!window || window.ends <= now) windows.set(client, { count: 1, ends: now + seconds * 1000 });
  else if (++window.count > requests) return Math.ceil((window.ends - now) / 1000);
  return 0;
}
