#!/usr/bin/env node
// Imports the generated site as a dump and as an export file, each into a new embedded database, and prints the time
// and the peak memory of the pressgate process. Usage: node bench/import.mjs [posts...]   (default: 10000 100000)
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { figure, printTable } from './lib/load.mjs';
import { run } from './lib/processes.mjs';

const ROOT = path.join(import.meta.dirname, '..');
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [10_000, 100_000];
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'pressgate-bench-'));
fs.chmodSync(folder, 0o755);
process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));

const peakFile = path.join(folder, 'peak');
const probe = `import fs from 'node:fs';
  process.on('exit', () => fs.writeFileSync(${JSON.stringify(peakFile)}, String(process.resourceUsage().maxRSS)));`;

/** The time is the whole command's, so it includes starting and stopping the database. */
async function timed(dataDir, ...args) {
  const env = {
    PATH: process.env.PATH,
    PRESSGATE_DATA_DIR: path.join(folder, dataDir),
    PRESSGATE_CONFIG: path.join(ROOT, 'test/conformance/sites/harbor/pressgate.config.json'),
  };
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

  const first = await timed('from-dump', 'import', dump, '--json');
  const items = itemsIn(first);
  const note = (task, file, measured) =>
    results.push({ task, posts, items, bytes: fs.statSync(file).size, ...measured });
  note('Import a dump', dump, first);
  note('Mirror it, unchanged', dump, await timed('from-dump', 'import', dump, '--mirror'));
  note('Export', wxr, await timed('from-dump', 'export', wxr));
  const second = await timed('from-export', 'import', wxr, '--json');
  if (itemsIn(second) !== items)
    throw new Error(`The export file gave ${itemsIn(second)} items, and the dump ${items}.`);
  note('Import the export file', wxr, second);
  for (const dataDir of ['from-dump', 'from-export']) fs.rmSync(path.join(folder, dataDir), { recursive: true });
}

console.log(`${os.cpus().length} × ${os.cpus()[0].model}, Node.js ${process.versions.node}\n`);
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
