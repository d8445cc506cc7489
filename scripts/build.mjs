// Compiles src/ to dist/ and copies everything else (SQL, pages, styles) beside it. `npm run check` checks the types.
import fs from 'node:fs/promises';
import path from 'node:path';
import { transformFile } from '@swc/core';

const root = path.join(import.meta.dirname, '..');
const source = path.join(root, 'src');
const output = path.join(root, 'dist');

async function build(file) {
  const target = path.join(output, path.relative(source, file));
  await fs.mkdir(path.dirname(target), { recursive: true });
  if (!file.endsWith('.ts') || file.endsWith('.d.ts')) return fs.copyFile(file, target);
  const { code } = await transformFile(file);
  return fs.writeFile(target.replace(/\.ts$/, '.js'), code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
}

await fs.rm(output, { recursive: true, force: true });
const entries = await fs.readdir(source, { recursive: true, withFileTypes: true });
await Promise.all(
  entries.filter((entry) => entry.isFile()).map((entry) => build(path.join(entry.parentPath, entry.name))),
);
