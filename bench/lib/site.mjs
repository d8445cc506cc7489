// The generated site, imported into Pressgate. A folder that already holds it is used again.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { freePort, run, start } from './processes.mjs';

const ROOT = path.join(import.meta.dirname, '../..');
const BIN = path.join(ROOT, 'dist/cli/main.js');

/** Runs `work` unless the folder shows that it was done. */
export async function unlessDone(folder, step, work) {
  const mark = path.join(folder, `${step}.done`);
  if (fs.existsSync(mark)) return;
  console.error(`Preparing ${step} in ${folder}`);
  await work();
  fs.writeFileSync(mark, '');
}

/** Without `keepIn`, the site is made in a temporary folder that goes when the process ends. */
export async function prepareSite(posts, keepIn) {
  const parent = keepIn ?? fs.mkdtempSync(path.join(os.tmpdir(), 'pressgate-bench-'));
  if (!keepIn) process.on('exit', () => fs.rmSync(parent, { recursive: true, force: true }));
  const folder = path.resolve(parent, String(posts));
  fs.mkdirSync(folder, { recursive: true });
  const dump = path.join(folder, 'site.sql');
  const env = {
    PATH: process.env.PATH,
    PRESSGATE_DATA_DIR: path.join(folder, 'pressgate'),
    PRESSGATE_CONFIG: path.join(ROOT, 'test/conformance/sites/harbor/pressgate.config.json'),
    PRESSGATE_PUBLIC_URL: 'https://harbor.example',
    PRESSGATE_RATE_LIMIT: 'off',
  };
  const command = (...args) => run(process.execPath, [BIN, ...args], { env });
  await unlessDone(folder, 'dump', () =>
    run(process.execPath, [path.join(ROOT, 'bench/large-site.mjs'), String(posts)], { stdout: fs.openSync(dump, 'w') }),
  );
  await unlessDone(folder, 'import', () => command('import', dump));

  async function serve(variables, args = []) {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const isReady = async () => (await fetch(`${url}/health`)).ok;
    return {
      url,
      ...(await start(
        process.execPath,
        [BIN, 'serve', '--port', String(port), ...args],
        { env: { ...env, ...variables } },
        isReady,
      )),
    };
  }
  return { posts, folder, dump, dataDir: env.PRESSGATE_DATA_DIR, command, serve };
}
