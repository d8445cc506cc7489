import { createHash, timingSafeEqual } from 'node:crypto';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { requireCapability } from '../site/viewer.js';
import { countJobs } from '../store/jobs.js';
import type { Services } from '../store/scope.js';
import { authenticate } from '../users/authenticate.js';
import type { Exchange } from './route.js';

export interface Metrics {
  readonly registry: Registry;
  readonly countRequest: (path: string, status: number, seconds: number) => void;
  readonly countLookUp: (outcome: 'hit' | 'miss') => void;
}

// A label's values must be few, so a path counts under its first part.
const ROUTES = ['/graphql', '/wp-json', '/wp-content', '/admin'];

export function createMetrics(services: Services): Metrics {
  const registry = new Registry();
  const registers = [registry];
  const lookUps = { hit: 0, miss: 0 };
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });

  const requests = new Histogram({
    name: 'pressgate_request_duration_seconds',
    help: 'Time until the reply begins, apart from replies sent straight from the cache.',
    labelNames: ['route', 'status'],
    buckets: [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    registers,
  });
  new Counter({
    name: 'pressgate_cache_lookups_total',
    help: 'Look-ups in the response cache.',
    labelNames: ['outcome'],
    registers,
    // A hit is too cheap for a labelled counter, so plain numbers are copied in when asked.
    collect() {
      this.reset();
      for (const [outcome, total] of Object.entries(lookUps)) this.inc({ outcome }, total);
    },
  });
  new Gauge({
    name: 'pressgate_notifications_connected',
    help: '1 while this server hears of other servers’ writes.',
    aggregator: 'min',
    registers,
    collect() {
      this.set(Number(services.changes.connected));
    },
  });
  new Gauge({
    name: 'pressgate_jobs',
    help: 'Jobs that are due, and jobs that have failed for good.',
    labelNames: ['state'],
    aggregator: 'max',
    registers,
    async collect() {
      const counts = await countJobs(services.pool).catch(() => ({}));
      for (const [state, total] of Object.entries(counts)) this.set({ state }, total);
    },
  });

  return {
    registry,
    countRequest: (path, status, seconds) =>
      requests.observe({ route: ROUTES.find((route) => path.startsWith(route)) ?? 'other', status }, seconds),
    countLookUp: (outcome) => void lookUps[outcome]++,
  };
}

/** For a scraper with `PRESSGATE_METRICS_TOKEN`, or an administrator. */
export async function serveMetrics({ scope, client }: Exchange, read: () => Promise<string>): Promise<Response> {
  const token = scope.config.env.PRESSGATE_METRICS_TOKEN;
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const isScraper =
    token !== undefined &&
    timingSafeEqual(digest(client.headers.get('authorization') ?? ''), digest(`Bearer ${token}`));
  if (!isScraper) requireCapability(await authenticate(scope, client), 'manage_options', 'read the metrics');
  return new Response(await read(), {
    headers: { 'content-type': Registry.PROMETHEUS_CONTENT_TYPE, 'cache-control': 'no-store' },
  });
}
