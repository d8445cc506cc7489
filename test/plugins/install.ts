import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../support/command.js';

/** Writes a plugin into a folder of its own, and returns the folder. `members` is the rest of its definition. */
export function pluginFolder(slug, members = '', { version = '1.0.0', folder = scratchFolder() } = {}) {
  fs.mkdirSync(folder, { recursive: true });
  const source = `export default { slug: '${slug}', version: '${version}', ${members} };`;
  fs.writeFileSync(path.join(folder, 'index.mjs'), source);
  return folder;
}

/** A plugin that runs in this process, where a test can give it its definition as an object. */
export function inProcess(plugin) {
  const folder = scratchFolder();
  globalThis[folder] = { version: '1.0.0', ...plugin };
  fs.writeFileSync(path.join(folder, 'index.mjs'), `export default globalThis[${JSON.stringify(folder)}];`);
  return folder;
}

/** The hooks of one file of the catalogue, in its order. */
export function hooksOf(area) {
  const source = fs.readFileSync(new URL(`../../src/hooks/catalogue/${area}.ts`, import.meta.url), 'utf8');
  const filtersAt = source.search(/^export \w+ \w+Filters\b/m);
  return [...source.matchAll(/(?:\/\*\* ((?:(?!\*\/).)*) \*\/\s+)?^ {2}(\w+): \[((?:.|\n {4})*?),?\s*\];/gm)].map(
    (match) => ({
      name: match[2],
      kind: filtersAt >= 0 && match.index > filtersAt ? 'filter' : 'action',
      args: [...match[3].replace(/\{[^}]*\}/g, '').matchAll(/(\w+): /g)].map(([, name]) => name).join(', '),
      meaning: match[1],
    }),
  );
}
