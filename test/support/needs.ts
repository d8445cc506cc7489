import fs from 'node:fs';
import path from 'node:path';

export function findProgram(name) {
  const folders = [...process.env.PATH.split(path.delimiter), '/usr/sbin'];
  return folders.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file));
}

/** `describe` for tests that need something not every machine has. Without it they skip and say so, except in CI. */
export function describeWith(what, isPresent) {
  if (isPresent || process.env.CI) return describe;
  process.stderr.write(`Skipping the tests that need ${what}.\n`);
  return describe.skip;
}
