import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import postgres from 'postgres';
import { createApp } from '../../src/app.js';
import { loadConfig } from '../../src/config/load-config.js';
import { pressgate, ROOT, scratchFolder } from './command.js';

export const SITES = path.join(ROOT, 'test/conformance/sites');

function urlOf(database) {
  const url = new URL(process.env.TEST_SERVER_URL);
  url.pathname = `/${database}`;
  return url.href;
}

async function onServer(work) {
  const sql = postgres(process.env.TEST_SERVER_URL, { max: 1, onnotice: () => undefined });
  try {
    return await work(sql);
  } finally {
    await sql.end();
  }
}

export function configOf(site) {
  const file = path.join(SITES, site, 'pressgate.config.json');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : {};
}

/** Imports a site once for the whole run; `blank` is only migrated. */
async function ensureTemplate(sql, site) {
  const name = `${process.env.TEST_PREFIX}_${site}`;
  const folder = path.join(process.env.TEST_FOLDER, name);
  const config = path.join(folder, 'pressgate.config.json');
  const done = path.join(folder, 'done');
  await sql`select pg_advisory_lock(hashtext(${name}))`;
  if (!fs.existsSync(done)) {
    await sql`drop database if exists ${sql(name)} with (force)`;
    await sql`create database ${sql(name)} template template0 encoding 'UTF8'`;
    fs.mkdirSync(path.join(folder, 'uploads'), { recursive: true });
    fs.writeFileSync(config, JSON.stringify(configOf(site)));
    const env = { DATABASE_URL: urlOf(name), PRESSGATE_DATA_DIR: folder, PRESSGATE_CONFIG: config };
    await (await createApp(loadConfig(env))).close();
    if (site !== 'blank') {
      const source = path.join(SITES, site);
      const result = await pressgate(['import', `${source}/site.sql`, '--uploads', `${source}/uploads`], env);
      if (result.code !== 0) throw new Error(`Could not import the ${site} site: ${result.stderr}`);
    }
    fs.writeFileSync(done, '');
  }
  return { name, folder };
}

/** A database and a data folder of their own, holding `harbor`, `attic`, `blank`, or with no site, nothing at all. */
export function createDatabase(site) {
  return onServer(async (sql) => {
    const name = `${process.env.TEST_PREFIX}_${randomBytes(6).toString('hex')}`;
    const dataDir = scratchFolder();
    const template = site && (await ensureTemplate(sql, site));
    await sql`create database ${sql(name)} template ${sql(template?.name ?? 'template0')} encoding 'UTF8'`;
    if (template) fs.cpSync(path.join(template.folder, 'uploads'), path.join(dataDir, 'uploads'), { recursive: true });
    return {
      url: urlOf(name),
      dataDir,
      drop: () => onServer((other) => other`drop database ${other(name)} with (force)`),
    };
  });
}
