#!/usr/bin/env node
// Imports the generated site as a dump and as an export file, each into a new database, and prints the time and the
// peak memory of the pressgate process. The databases are embedded ones, or are made and dropped on a given server.
// Usage: node bench/import.mjs [--server postgres://…] [posts...]   (default: 10000 100000)
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import postgres from 'postgres';
import { figure, printTable } from './lib/load.mjs';
import { run } from './lib/processes.mjs';

const ROOT = path.join(import.meta.dirname, '..');
const { values, positionals } = parseArgs({ options: { server: { type: 'string' } }, allowPositionals: true });
const sizes = positionals.length > 0 ? positionals.map(Number) : [10_000, 100_000];
const server = values.server && postgres(values.server, { max: 1, idle_timeout: 1 });
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'pressgate-bench-'));
fs.chmodSync(folder, 0o755);
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));

const peakFile = path.join(folder, 'peak');
const probe = `import fs from 'node:fs';
  process.on('exit', () => fs.writeFileSync(${JSON.stringify(peakFile)}, String(process.resourceUsage().maxRSS)));`;

/** Gives `work` the environment of an empty installation, and removes that afterwards. */
async function withInstallation(work) {
  const name = `pressgate_bench_${process.pid}`;
  const env = {
    PATH: process.env.PATH,
    PRESSGATE_DATA_DIR: path.join(folder, name),
    PRESSGATE_CONFIG: path.join(ROOT, 'test/conformance/sites/harbor/pressgate.config.json'),
    ...(server && { DATABASE_URL: Object.assign(new URL(values.server), { pathname: name }).href }),
  };
  if (server) await server`create database ${server(name)}`;
  try {
    return await work(env);
  } finally {
    if (server) await server`drop database ${server(name)} with (force)`;
    fs.rmSync(env.PRESSGATE_DATA_DIR, { recursive: true, force: true });
  }
}

/** The time is the whole command's, so it includes the migrations, and starting and stopping an embedded database. */
async function timed(env, ...args) {
  console.error(`pressgate ${args.join(' ')}`);
  const node = ['--import', `data:text/javascript,${encodeURIComponent(probe)}`, path.join(ROOT, 'dist/cli/main.js')];
  const started = performance.now();
  const printed = await run(process.execPath, [...node, ...args], { env });
  return {
    printed,
    seconds: (performance.now() - started) / 1000,
    megabytes: fs.readFileSync(peakFile, 'utf8') / 1024,
  };
}

const itemsIn = ({ printed }) => Object.values(JSON.parse(printed).counts.posts).reduce((sum, count) => sum + count);

const results = [];
for (const posts of sizes) {
  const [dump, wxr] = [path.join(folder, 'site.sql'), path.join(folder, 'site.xml')];
  const output = fs.openSync(dump, 'w');
  await run(process.execPath, [path.join(import.meta.dirname, 'large-site.mjs'), String(posts)], { stdout: output });
  fs.closeSync(output);

  const note = (task, file, items, measured) =>
    results.push({ task, posts, items, bytes: fs.statSync(file).size, ...measured });
  const items = await withInstallation(async (env) => {
    const first = await timed(env, 'import', dump, '--json');
    const count = itemsIn(first);
    note('Import a dump', dump, count, first);
    note('Mirror it, unchanged', dump, count, await timed(env, 'import', dump, '--mirror'));
    note('Export', wxr, count, await timed(env, 'export', wxr));
    return count;
  });
  const second = await withInstallation((env) => timed(env, 'import', wxr, '--json'));
  if (itemsIn(second) !== items)
    throw new Error(`The export file gave ${itemsIn(second)} items, and the dump ${items}.`);
  note('Import the export file', wxr, items, second);
}

const database = server ? (await server`select version()`)[0].version.split(' on ')[0] : 'the embedded PostgreSQL';
if (server) await server.end();
console.log(`${os.cpus().length} × ${os.cpus()[0].model}, Node.js ${process.versions.node}, ${database}\n`);
printTable(
  [
    'Task',
    'Posts',
    'Items',
    'File, MB',
    'Seconds',
    'Items a second',
    'Peak memory, MB',
    'Time per item, to the smallest',
  ],
  results.map(({ task, posts, items, bytes, seconds, megabytes }) => {
    const smallest = results.find((other) => other.task === task);
    const growth = seconds / items / (smallest.seconds / smallest.items);
    const counts = [posts, items].map((count) => count.toLocaleString('en-US'));
    return [task, ...counts, ...[bytes / 1e6, seconds, items / seconds, megabytes, growth].map(figure)];
  }),
);
