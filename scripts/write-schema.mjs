// Writes schema/ for a site with no config. With --check, fails instead if schema/ is out of date. Needs a build.
import fs from 'node:fs';
import path from 'node:path';
import { lexicographicSortSchema, printSchema } from 'graphql';
import { loadConfig } from '../dist/config/load-config.js';
import { createSchema } from '../dist/graphql/create-schema.js';
import { createSite } from '../dist/site/site.js';

const file = path.join(import.meta.dirname, '../schema/schema.graphql');
const sdl = `${printSchema(lexicographicSortSchema(createSchema(createSite(loadConfig({}, {})))))}\n`;

if (!process.argv.includes('--check')) {
  fs.writeFileSync(file, sdl);
} else if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== sdl) {
  console.error('schema/schema.graphql is out of date. Run "npm run schema" and commit the result.');
  process.exitCode = 1;
}
