import fs from 'node:fs';
import path from 'node:path';
import { importSite } from '../../src/import/import-site.js';
import { PART_TABLES } from '../../src/import/merge/parts.js';
import { openSource } from '../../src/import/open-source.js';
import { scratchFolder } from '../support/command.js';
import { SITES } from '../support/database.js';
import { useSite } from '../support/site.js';

export const HARBOR = path.join(SITES, 'harbor');

/** A new folder with these files. */
export function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export const fileOf = (content, name = 'source') => path.join(folderOf({ [name]: content }), name);

export async function importPaths(site, paths, { site: prefix, ...options } = {}) {
  return importSite(site.system(), await openSource(paths, prefix), options);
}

export const importText = (site, content, options) => importPaths(site, [fileOf(content)], options);

export async function wipe(site) {
  const tables = [...PART_TABLES.map(({ table }) => table), 'imported_parts', 'imported_ids', 'imported_files'];
  await site.sql.unsafe(
    [...tables, 'deleted_media', 'attachment_files'].map((table) => `delete from ${table}`).join(';'),
  );
  await site.sql`delete from installation where name in ('import', 'demo')`;
  fs.rmSync(path.join(site.dataDir, 'uploads'), { recursive: true, force: true });
}

/** One site that is empty again before each test. */
export function useEmptySite(options) {
  const site = useSite('blank', options);
  beforeEach(() => wipe(site));
  return site;
}

/** All of a site's content, without the numbers of meta rows, which an export file does not have. */
export async function contentOf(site) {
  const content = {};
  for (const { table, columns } of PART_TABLES) {
    const isMeta = table.endsWith('_meta');
    const names = isMeta ? 'owner_id, key, value' : columns.join(', ');
    content[table] = [
      ...(await site.sql.unsafe(`select ${names} from ${table} order by 1, 2 ${isMeta ? ', id' : ''}`)),
    ];
  }
  return content;
}

export async function filesOf(site) {
  const files = {};
  for await (const { key } of site.app.services.storage.list())
    files[key] = fs.readFileSync(path.join(site.dataDir, 'uploads', key), 'latin1');
  return files;
}

export const titlesOf = async (site) => Object.fromEntries(await site.sql`select id, title from posts`.values());
export const optionsOf = async (site) => Object.fromEntries(await site.sql`select name, value from options`.values());

const literal = (value) => (typeof value === 'string' ? `'${value.replace(/[\\']/g, '\\$&')}'` : String(value));

export const insert = (table, rows) =>
  rows
    .map((row) => `INSERT INTO ${table} (${Object.keys(row)}) VALUES (${Object.values(row).map(literal)});\n`)
    .join('');

export const post = (ID, fields = {}) => ({
  ID,
  post_title: `Post ${ID}`,
  post_name: `post-${ID}`,
  post_date: '2024-05-01 10:00:00',
  ...fields,
});

export const attachment = (ID) => post(ID, { post_type: 'attachment', post_status: 'inherit' });

/** A small dump. Each of `meta` is `[post, key, value]`. */
export function dumpOf({
  prefix = 'wp_',
  home = 'https://quay.example',
  posts = [post(1)],
  meta = [],
  options = {},
  more = '',
} = {}) {
  const settings = Object.entries({ home, siteurl: home, ...options });
  return (
    insert(
      `${prefix}options`,
      settings.map(([option_name, option_value]) => ({ option_name, option_value })),
    ) +
    insert(`${prefix}posts`, posts) +
    insert(
      `${prefix}postmeta`,
      meta.map(([post_id, meta_key, meta_value]) => ({ post_id, meta_key, meta_value })),
    ) +
    more
  );
}

export const cdata = (text) => `<![CDATA[${text}]]>`;
export const element = (name, fields, inner = '') =>
  `<${name}>\n${Object.entries(fields)
    .flatMap(([field, value]) => (value === undefined ? [] : `<${field}>${value}</${field}>\n`))
    .join('')}${inner}</${name}>\n`;
export const postMeta = (key, value) => element('wp:postmeta', { 'wp:meta_key': key, 'wp:meta_value': cdata(value) });

export function item(id, fields = {}, inner = '') {
  const usual = {
    title: `Post ${id}`,
    guid: `https://quay.example/?p=${id}`,
    'wp:post_id': id,
    'wp:post_name': `post-${id}`,
    'wp:post_date': '2024-05-01 10:00:00',
    'wp:post_date_gmt': '2024-05-01 08:00:00',
    'wp:status': 'publish',
    'wp:post_type': 'post',
  };
  return element('item', { ...usual, ...fields }, inner);
}

export const wxrOf = (body, { version = '1.2', home = 'https://quay.example', encoding = 'UTF-8' } = {}) =>
  `<?xml version="1.0" encoding="${encoding}"?>
<rss version="2.0" xmlns:wp="http://wordpress.org/export/${version}/">
<channel>
<title>Quay</title>
<link>${home}</link>
<wp:wxr_version>${version}</wp:wxr_version>
${[body].flat().join('')}</channel>
</rss>
`;

/** Bytes in pieces that take these sizes in turn. */
export function piecesOf(bytes, sizes) {
  const pieces = [];
  for (let at = 0; at < bytes.length; at += pieces.at(-1).length)
    pieces.push(bytes.subarray(at, at + sizes[pieces.length % sizes.length]));
  return pieces;
}
