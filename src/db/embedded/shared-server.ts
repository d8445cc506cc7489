import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { messageOf, PressgateError, systemCode } from '../../errors.js';
import { findBinaries } from './binaries.js';
import {
  ensureCluster,
  readPassword,
  runningPort,
  socketOf,
  ensureRunning,
  stopCluster,
  SUPERUSER,
} from './cluster.js';

export interface EmbeddedServer {
  readonly url: string;
  /** A quicker way to the same server, where there is one. */
  readonly socket: string | undefined;
  /** Starts the server again, at the same address, if it has died. */
  revive(): Promise<unknown>;
  /** Gives up this claim on the server, which stops when the last one is gone. */
  release(): Promise<void>;
}

/**
 * Joins the PostgreSQL server of a data folder, starting it if need be. Each user leaves a claim named after its
 * process. A killed process leaves the server running, for the next one to join and then stop.
 */
export async function claimEmbeddedServer(dataDir: string): Promise<EmbeddedServer> {
  const binaries = await findBinaries();
  const cluster = path.join(dataDir, 'postgres');
  const claims = path.join(dataDir, 'postgres.users');
  const claim = path.join(claims, `${process.pid}.${randomUUID()}`);
  const explain = (error: unknown): never => {
    const message = `Cannot use the data folder ${dataDir}: ${messageOf(error)}. Check PRESSGATE_DATA_DIR, and the folder's owner and free space.`;
    throw error instanceof PressgateError ? error : new PressgateError('BAD_CONFIG', message);
  };
  await fs.mkdir(claims, { recursive: true }).catch(explain);

  const port = await exclusively(claims, async () => {
    await ensureCluster(binaries, cluster);
    await fs.writeFile(claim, '');
    return ensureRunning(binaries, cluster);
  }).catch(explain);

  return {
    url: `postgres://${SUPERUSER}:${await readPassword(cluster)}@127.0.0.1:${port}/postgres`,
    socket: await socketOf(cluster, port),
    revive: () => exclusively(claims, () => ensureRunning(binaries, cluster, port)),
    release: () =>
      exclusively(claims, async () => {
        await fs.rm(claim, { force: true });
        if (!(await anyLiveClaim(claims)) && (await runningPort(cluster))) await stopCluster(binaries, cluster);
      }),
  };
}

async function exclusively<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const unlock = await lock(folder);
  try {
    return await work();
  } finally {
    await unlock().catch(() => undefined);
  }
}

/** The library's own retries would wait just as long on a folder that is full or not ours. */
async function lock(folder: string): Promise<() => Promise<void>> {
  for (const deadline = Date.now() + 600_000; ; await sleep(100)) {
    try {
      return await lockfile.lock(folder, { stale: 10_000, update: 2000, onCompromised: () => undefined });
    } catch (error) {
      if (systemCode(error) !== 'ELOCKED' || Date.now() > deadline) throw error;
    }
  }
}

async function anyLiveClaim(claims: string): Promise<boolean> {
  for (const name of await fs.readdir(claims)) {
    if (await isAlive(Number.parseInt(name, 10))) return true;
    await fs.rm(path.join(claims, name), { force: true });
  }
  return false;
}

async function isAlive(pid: number): Promise<boolean> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
  // In a container with no init process, a killed process can linger as a zombie.
  return !/\) Z /.test(await fs.readFile(`/proc/${pid}/stat`, 'utf8').catch(() => ''));
}
