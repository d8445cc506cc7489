import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { buildSchema, findBreakingChanges, printSchema } from 'graphql';
import { loadConfig } from '../../src/config/load-config.js';
import { createSchema } from '../../src/graphql/create-schema.js';
import { createSite } from '../../src/site/site.js';
import { migrationDigests, publicNames } from './public-names.mjs';
import { RELEASES } from './releases.js';

describe.each(RELEASES)('since $version', ({ file }) => {
  test('the schema has had no breaking change', () => {
    const released = buildSchema(gunzipSync(fs.readFileSync(file('schema.graphql.gz'))).toString());
    const current = buildSchema(printSchema(createSchema(createSite(loadConfig({}, {})))));
    expect(findBreakingChanges(released, current).map(({ description }) => description)).toEqual([]);
  });

  test('no export, type, command, flag, variable, config key, hook, job or error code has gone', () => {
    const current = new Set(publicNames());
    const released = fs.readFileSync(file('names.txt'), 'utf8').trim().split(/\r?\n/);
    expect(released.filter((name) => !current.has(name))).toEqual([]);
  });

  const migrations = JSON.parse(fs.readFileSync(file('migrations.json'), 'utf8'));

  test('no released migration has been edited or removed', () => {
    expect(migrationDigests()).toMatchObject(migrations);
  });

  test('each new migration comes after the released ones, so that old and new databases agree', () => {
    const last = Object.keys(migrations).sort().at(-1);
    expect(Object.keys(migrationDigests()).filter((name) => !(name in migrations) && name < last)).toEqual([]);
  });
});
