// A throwaway server from the system's PostgreSQL packages, on loopback. Unlike the embedded one, it has pg_basebackup.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

const VERSIONS = '/usr/lib/postgresql';
const oldest = fs.existsSync(VERSIONS)
  ? fs
      .readdirSync(VERSIONS)
      .filter((version) => Number(version) >= 15)
      .sort()[0]
  : undefined;
const BIN = oldest && path.join(VERSIONS, oldest, 'bin');

export const hasSystemPostgres = Boolean(BIN && fs.existsSync(path.join(BIN, 'initdb')));

/** PostgreSQL and PgBouncer refuse to run as root. */
export const UNPRIVILEGED = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {};

export async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** With `replicaOf`, a streaming replica of that server. */
export async function startSystemPostgres({ replicaOf } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'pressgate-postgres-'));
  if (UNPRIVILEGED.uid) fs.chownSync(folder, UNPRIVILEGED.uid, UNPRIVILEGED.gid);
  const run = (program, ...args) =>
    promisify(execFile)(path.join(BIN, program), ['-D', folder, ...args], { cwd: folder, ...UNPRIVILEGED });
  const port = await freePort();

  if (replicaOf)
    await run('pg_basebackup', '--dbname', replicaOf.url, '--write-recovery-conf', '--checkpoint=fast', '--no-sync');
  else await run('initdb', '--username=pressgate', '--auth=trust', '--encoding=UTF8', '--locale=C.UTF-8', '--no-sync');

  const settings = `--port=${port} --listen_addresses=127.0.0.1 --unix_socket_directories= --max_connections=200`;
  const server = {
    port,
    url: `postgres://pressgate@127.0.0.1:${port}/postgres`,
    start: () => run('pg_ctl', 'start', '--wait', '--log=server.log', '-o', settings),
    /** Stops as a crash would, with no checkpoint. */
    crash: () => run('pg_ctl', 'stop', '--wait', '--mode=immediate'),
    async remove() {
      await server.crash().catch(() => undefined);
      fs.rmSync(folder, { recursive: true, force: true });
    },
  };
  await server.start();
  return server;
}
