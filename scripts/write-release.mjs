// Records what this version promises in test/release/<version>/. Run it once for each release, after a build.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { lexicographicSortSchema, printSchema } from 'graphql';
import { loadConfig } from '../dist/config/load-config.js';
import { createSchema } from '../dist/graphql/create-schema.js';
import { createSite } from '../dist/site/site.js';
import { migrationDigests, publicNames } from '../test/release/public-names.mjs';
import { writeSite } from './write-release-site.mjs';

const root = path.join(import.meta.dirname, '..');
const { version } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
const folder = path.join(root, 'test/release', version);

if (fs.existsSync(folder) && !process.argv.includes('--replace')) {
  console.error(`${version} is recorded already. Raise the version, or add --replace if it was never published.`);
  process.exit(1);
}
fs.mkdirSync(folder, { recursive: true });
const save = (name, content) => fs.writeFileSync(path.join(folder, name), content);
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

const schema = lexicographicSortSchema(createSchema(createSite(loadConfig({}, {}))));
save('schema.graphql.gz', gzipSync(printSchema(schema), { level: 9 }));
save('names.txt', `${publicNames().join('\n')}\n`);
save('migrations.json', json(migrationDigests()));
save('site.json', json(await writeSite(path.join(folder, 'site.tar.gz'))));
console.log(`Recorded ${path.relative(root, folder)}.`);
