import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, PressgateError, systemCode } from '../../errors.js';
import type { Binaries } from './binaries.js';
import { diskFull, isOutOfSpace, saysNoSpace } from './full-disk.js';

export const SUPERUSER = 'pressgate';
const PASSWORD_FILE = 'pressgate.password';
const LOG_FILE = 'server.log';

const SETTINGS = {
  listen_addresses: '127.0.0.1',
  // A socket in the cluster's own folder, which costs less for each statement than loopback does.
  unix_socket_directories: process.platform === 'linux' ? '/proc/self/cwd' : '',
  max_connections: 200,
  shared_buffers: '512MB',
  work_mem: '16MB',
  maintenance_work_mem: '128MB',
  max_wal_size: '2GB',
  // Nothing replicates this server, so a bulk load need not go through the log.
  wal_level: 'minimal',
  max_wal_senders: 0,
  random_page_cost: 1.1,
  jit: 'off',
  // Failed statements would copy users' text into the log.
  log_min_error_statement: 'panic',
  log_checkpoints: 'off',
};

/** Makes the cluster unless it is there. It appears whole or not at all. */
export async function ensureCluster(binaries: Binaries, cluster: string): Promise<void> {
  const version = await fs.readFile(path.join(cluster, 'PG_VERSION'), 'utf8').catch((error: unknown) => {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw systemCode(error) === 'EACCES' ? notOurs(cluster) : error;
  });
  if (version === undefined) return createCluster(binaries, cluster);
  if (version.trim() !== binaries.majorVersion) {
    const message = `${cluster} holds PostgreSQL ${version.trim()} data, and this release embeds ${binaries.majorVersion}. Run "pressgate backup" with the release that wrote it, then "pressgate restore" with this one.`;
    throw new PressgateError('BAD_CONFIG', message);
  }
}

function notOurs(cluster: string): PressgateError {
  const message = `${cluster} belongs to another user. Run Pressgate as the user that first used this data folder, or hand the folder over with "chown -R".`;
  return new PressgateError('BAD_CONFIG', message);
}

async function createCluster(binaries: Binaries, cluster: string): Promise<void> {
  const draft = `${cluster}.new`;
  await fs.rm(draft, { recursive: true, force: true });
  await fs.mkdir(draft, { mode: 0o700 });
  if (binaries.owner) await fs.chown(draft, binaries.owner.uid, binaries.owner.gid);
  const password = randomBytes(24).toString('hex');
  const options = ['-U', SUPERUSER, '--auth=scram-sha-256', '--encoding=UTF8', '--locale=C'];
  await binaries.initdb(draft, options, password).catch((error: unknown) => {
    throw saysNoSpace(messageOf(error)) ? diskFull(cluster) : error;
  });
  await fs.writeFile(path.join(draft, PASSWORD_FILE), password, { mode: 0o600, flush: true });
  await fs.rename(draft, cluster);
}

export const readPassword = (cluster: string): Promise<string> =>
  fs.readFile(path.join(cluster, PASSWORD_FILE), 'utf8');

/** The port of the server that runs on this cluster, if one does and takes connections. */
export async function runningPort(cluster: string): Promise<number | undefined> {
  const lines = (await fs.readFile(path.join(cluster, 'postmaster.pid'), 'utf8').catch(() => '')).split('\n');
  const port = Number(lines[3]);
  return lines[7]?.trim() === 'ready' && (await isServing(cluster, port)) ? port : undefined;
}

/** The running server's socket, if it has one whose path is short enough to connect to. */
export async function socketOf(cluster: string, port: number): Promise<string | undefined> {
  const socket = path.join(cluster, `.s.PGSQL.${port}`);
  return Buffer.byteLength(socket) < 104 && (await fs.stat(socket).catch(() => undefined)) ? socket : undefined;
}

/** After a crash another program may have the old port, but only this cluster's server listens in its folder. */
async function isServing(cluster: string, port: number): Promise<boolean> {
  if (!SETTINGS.unix_socket_directories) return answers({ port, host: '127.0.0.1' });
  // Through a descriptor, since the folder's own path may be too long for a socket's.
  const folder = await fs.open(cluster);
  return answers({ path: `/proc/self/fd/${folder.fd}/.s.PGSQL.${port}` }).finally(() => folder.close());
}

async function answers(address: net.NetConnectOpts): Promise<boolean> {
  const socket = net.connect(address);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Returns the port of the cluster's server, which is started, on `port` if given, unless it runs already. */
export async function ensureRunning(binaries: Binaries, cluster: string, port?: number): Promise<number> {
  for (const deadline = Date.now() + 30_000; ;) {
    const running = await runningPort(cluster);
    if (running) return running;
    if (binaries.owner && (await fs.stat(cluster)).uid !== binaries.owner.uid) await adopt(binaries.owner, cluster);
    const failure = await tryToStart(binaries, cluster, port ?? (await freePort()));
    // After a kill, the old server may still be starting, stopping, or waiting for its parent to notice its death.
    const willPass = failure === undefined || /already exists|still in use|already in use/.test(failure);
    if (!willPass || Date.now() > deadline) {
      if (await isOutOfSpace(cluster, failure ?? '')) throw diskFull(cluster);
      throw new PressgateError(
        'UNAVAILABLE',
        `The embedded PostgreSQL did not start:\n${failure ?? 'it does not answer'}`,
      );
    }
    if (failure?.includes('already exists')) await removeMistakenLock(cluster);
    if (failure) await sleep(250);
  }
}

/** After a crash and a restart of the machine or the container, another program may have the dead server's process ID. */
async function removeMistakenLock(cluster: string): Promise<void> {
  const lock = path.join(cluster, 'postmaster.pid');
  const pid = Number.parseInt(await fs.readFile(lock, 'utf8').catch(() => ''), 10);
  const program = await fs.readFile(`/proc/${pid}/comm`, 'utf8').catch(() => undefined);
  if (program !== undefined && program.trim() !== 'postgres') await fs.rm(lock, { force: true });
}

/** Root cannot run the server, so a cluster that it has copied goes to the account that can. Another user's stays theirs. */
async function adopt({ uid, gid }: NonNullable<Binaries['owner']>, cluster: string): Promise<void> {
  if ((await fs.stat(cluster)).uid !== 0) throw notOurs(cluster);
  // The folder itself goes last, so that an interrupted handover starts again.
  for (const name of [...(await fs.readdir(cluster, { recursive: true })), '']) {
    await fs.lchown(path.join(cluster, name), uid, gid);
  }
}

/** Returns what went wrong, if anything. */
async function tryToStart(binaries: Binaries, cluster: string, port: number): Promise<string | undefined> {
  const flags = Object.entries({ ...SETTINGS, port }).map(([name, value]) => `--${name}=${value}`);
  const log = path.join(cluster, LOG_FILE);
  await fs.rm(log, { force: true });
  try {
    await binaries.pgCtl(cluster, ['start', '--wait', '--timeout=600', '-l', LOG_FILE, '-o', flags.join(' ')]);
    return undefined;
  } catch (error) {
    const lines = (await fs.readFile(log, 'utf8').catch(() => '')).trim().split('\n');
    return lines.slice(-5).join('\n') || messageOf(error);
  }
}

/**
 * A server that is told to stop just as it recovers from a crash, as on a full disk, can wait for ever. Stopping it at
 * once loses no commit: the next start replays the log.
 */
export async function stopCluster(binaries: Binaries, cluster: string, patienceSeconds = 30): Promise<void> {
  try {
    await binaries.pgCtl(cluster, ['stop', '--wait', `--timeout=${patienceSeconds}`, '--mode=fast']);
  } catch {
    const isUp = await fs.stat(path.join(cluster, 'postmaster.pid')).catch(() => undefined);
    if (isUp) await binaries.pgCtl(cluster, ['stop', '--wait', '--timeout=600', '--mode=immediate']);
  }
}

async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
