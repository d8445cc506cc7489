import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/command.js';

const FOLDER = path.join(ROOT, 'test/release');

/** What `scripts/write-release.mjs` recorded: a folder for each version. */
export const RELEASES = fs
  .readdirSync(FOLDER)
  .filter((name) => /^\d/.test(name))
  .map((version) => ({ version, file: (name) => path.join(FOLDER, version, name) }));
