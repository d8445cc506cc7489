import { createPool, only } from './connect.js';

/**
 * The database's address for Graphile Worker. Its driver takes every `sslmode` for `verify-full`, where libpq and our
 * own driver check no certificate under `require`, and do without TLS under `prefer` if the server has none.
 */
export async function jobQueueUrl(address: string): Promise<string> {
  const url = new URL(address);
  const query = url.searchParams;
  const mode = query.get('sslmode');
  if (query.get('sslrootcert') === 'system') {
    query.delete('sslrootcert');
    query.set('sslmode', 'verify-full');
  } else if (mode === 'require' || mode === 'prefer' || mode === 'allow' || mode === 'verify-ca') {
    const isOptional = mode === 'prefer' || mode === 'allow';
    if (isOptional) query.set('sslmode', (await usesTls(address)) ? 'require' : 'disable');
    query.set('uselibpqcompat', 'true');
  } else {
    return address;
  }
  return url.href;
}

async function usesTls(address: string): Promise<boolean> {
  const pool = createPool(address, { size: 1 });
  try {
    return only(await pool<{ ssl: boolean }[]>`select ssl from pg_stat_ssl where pid = pg_backend_pid()`).ssl;
  } finally {
    await pool.end();
  }
}
