import type { Services } from '../store/scope.js';
import { isReachable } from '../db/connect.js';

export const HEALTH_PATHS = ['/health', '/health/alive'];

/** `/health/alive` succeeds while the process runs. `/health` succeeds only while it can also answer requests. */
export function healthResponse(path: string, ready: boolean): Response {
  const status = ready || path === '/health/alive' ? 200 : 503;
  return Response.json({ alive: true, ready }, { status, headers: { 'cache-control': 'no-store' } });
}

export async function checkHealth({ pool, changes }: Services, path: string): Promise<Response> {
  return healthResponse(path, path === '/health' ? await isReachable(pool) : changes.connected);
}
