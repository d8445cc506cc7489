import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = path.join(ROOT, 'dist/cli/main.js');

/** A new folder that goes when the test run ends. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(process.env.TEST_FOLDER, 'scratch-'));
  fs.chmodSync(folder, 0o755);
  return folder;
}

/** Runs the built command with only these variables, and resolves to `{ code, stdout, stderr }`. */
export function pressgate(args, env, { input = '', cwd = process.env.TEST_FOLDER } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { PATH: process.env.PATH, ...env }, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, [BIN, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => undefined).end(input);
  });
}

/** Starts `pressgate serve` on a free port, and resolves when it is ready. */
export async function serve(env, args = []) {
  const options = { cwd: process.env.TEST_FOLDER, env: { PATH: process.env.PATH, ...env } };
  const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', ...args], options);
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const exited = once(child, 'exit');
  const address = () => /(http:\S+)\/graphql/.exec(output.stdout)?.[1];
  await eventually(() => address() || child.exitCode !== null, 90_000);
  if (!address()) throw new Error(`pressgate serve stopped: ${output.stderr}`);
  return {
    url: address(),
    child,
    output,
    /** Resolves to the exit code. */
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

/** Waits until `check` returns something true, and returns that. */
export async function eventually(check, timeout = 30_000) {
  for (const deadline = Date.now() + timeout; ; await sleep(25)) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${check}`);
  }
}
