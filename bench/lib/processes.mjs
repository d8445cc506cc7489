// Starts the programs that a benchmark needs, on loopback, and stops each of them at the end.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export { freePort } from '../../test/support/system-postgres.mjs';

const running = new Set();

/** Runs a program to its end, and resolves to what it printed. */
export async function run(program, args, { stdin = 'ignore', stdout = 'pipe', ...options } = {}) {
  const child = spawn(program, args, { ...options, stdio: [stdin, stdout, 'pipe'] });
  const printed = { out: '', error: '' };
  child.stdout?.on('data', (chunk) => (printed.out += chunk));
  child.stderr.on('data', (chunk) => (printed.error = (printed.error + chunk).slice(-2000)));
  const [code] = await once(child, 'close');
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${printed.error}`);
  return printed.out;
}

/** Starts a server in a process group of its own, and waits until `isReady` resolves to something true. */
export async function start(program, args, options, isReady) {
  const child = spawn(program, args, { ...options, detached: true, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.stderr.on('data', (chunk) => (log = (log + chunk).slice(-2000)));
  const exited = once(child, 'exit');
  const server = {
    pid: child.pid,
    async stop() {
      if (running.delete(server) && child.exitCode === null) process.kill(-child.pid, 'SIGTERM');
      await exited;
    },
  };
  running.add(server);
  for (const deadline = Date.now() + 120_000; !(await isReady().catch(() => false)); await sleep(20)) {
    if (child.exitCode !== null || Date.now() > deadline) throw new Error(`${program} did not start:\n${log}`);
  }
  return server;
}

/** Runs a benchmark, and stops whatever it started, after a failure or Ctrl-C too. */
export async function withProcesses(work) {
  async function stopAll() {
    for (const server of [...running].reverse()) await server.stop();
  }
  process.once('SIGINT', () => stopAll().then(() => process.exit(130)));
  try {
    await work();
  } finally {
    await stopAll();
  }
}

/** The resident memory of one process, in megabytes. Linux only. */
export const memoryOf = (pid) =>
  Math.round(/VmRSS:\s+(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024);
