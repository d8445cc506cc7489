import fs from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import type { Config } from '../../config/config.js';
import type { Sql } from '../../db/connect.js';
import { messageOf } from '../../errors.js';
import { decodeStored } from '../../formats/php.js';
import { attachmentFiles, FILE_META_KEYS } from '../../references/attachment-files.js';
import type { Run } from '../source.js';
import { fetchFile, type FetchOptions } from './fetch-file.js';
import { Refused } from './request-file.js';
import { allDone, type OfferedFile, type Transfer } from './transfer.js';

export interface DownloadOptions {
  /** The address of the uploads folder, if it is not where the source says. */
  readonly from?: string | undefined;
  /** For each file. */
  readonly maxBytes: number;
}

interface Attachment {
  readonly id: number;
  readonly guid: string;
  readonly url: string | null;
  readonly meta: readonly (readonly [key: string, value: string | null])[];
}

const AT_ONCE = 4;
const BATCH = 200;
/** After this many files in a row have failed on one host, the host is down and the rest are not tried. */
const GIVE_UP_AFTER = 12;

export const downloadsFolder = ({ dataDir }: Config): string => path.join(dataDir, 'downloads');

/** Fetches the files of the staged attachments that the storage lacks. One that fails is reported, not fatal. */
export async function downloadMissing(
  run: Run,
  transfer: Transfer,
  { from, maxBytes }: DownloadOptions,
): Promise<void> {
  const { sql, config } = run.tx;
  const { site, uploads } = await addressesOf(sql);
  const trustedHosts = [site, from].flatMap((address) => URL.parse(address ?? '')?.host ?? []);
  const options: FetchOptions = { folder: downloadsFolder(config), maxBytes, trustedHosts, signal: run.signal };
  await fs.mkdir(options.folder, { recursive: true });
  const limit = pLimit(AT_ONCE);
  const failures = new Map<string, number>();

  async function download(key: string, address: string): Promise<OfferedFile[]> {
    const host = URL.parse(address)?.host ?? '';
    run.progress('Downloading', key);
    try {
      if ((failures.get(host) ?? 0) >= GIVE_UP_AFTER) throw new Error(`${host} keeps failing`);
      const file = await fetchFile(address, options);
      failures.delete(host);
      transfer.counts.downloaded++;
      return [{ key, ...file, version: `${file.size} downloaded` }];
    } catch (error) {
      run.signal.throwIfAborted();
      if (!(error instanceof Refused)) failures.set(host, (failures.get(host) ?? 0) + 1);
      run.skipped.add(`files that could not be downloaded: ${messageOf(error)}`, key);
      return [];
    }
  }

  for await (const attachments of stagedAttachments(sql)) {
    const addresses = new Map(attachments.flatMap((attachment) => addressesOfFiles(attachment, from, uploads)));
    const lacking = await transfer.lacking([...addresses.keys()]);
    const files = await allDone(lacking.map((key) => limit(download, key, addresses.get(key) ?? '')));
    await transfer.offer(files.flat());
  }
}

async function addressesOf(sql: Sql): Promise<{ site: string; uploads: string }> {
  const rows = await sql<{ name: string; value: string }[]>`
    select name, value from staged_options where name in ('siteurl', 'upload_path', 'upload_url_path')`;
  const option = (name: string): string => rows.find((row) => row.name === name)?.value.replace(/\/+$/, '') ?? '';
  const folder = /^\w[^:]*$/.test(option('upload_path')) ? option('upload_path') : 'wp-content/uploads';
  return { site: option('siteurl'), uploads: option('upload_url_path') || `${option('siteurl')}/${folder}` };
}

/** An export file gives the address of the main file, and the sizes lie beside it. */
function addressesOfFiles(
  { guid, url, meta }: Attachment,
  from: string | undefined,
  uploads: string,
): [string, string][] {
  const text = (wanted: string): string | undefined => meta.find(([key]) => key === wanted)?.[1] ?? undefined;
  const keys = attachmentFiles({ text, value: (key) => decodeStored(text(key) ?? '') });
  const base = from?.replace(/\/+$/, '') ?? uploads + (/\/uploads(\/sites\/\d+)\//.exec(guid)?.[1] ?? '');
  return keys.map((key, index) => {
    const parts = key.split('/').map(encodeURIComponent);
    if (from || !url) return [key, `${base}/${parts.join('/')}`];
    return [key, index === 0 ? url : (URL.parse(`./${parts.at(-1)}`, url)?.href ?? '')];
  });
}

async function* stagedAttachments(sql: Sql): AsyncGenerator<Attachment[]> {
  await sql`
    create temp table staged_attachments on commit drop as
    select p.id, p.guid, item.url, jsonb_agg(jsonb_build_array(m.key, m.value) order by m.id, m.rank) as meta
    from staged_posts p join staged_post_meta m on m.owner_id = p.id left join staged_items item on item.site = p.site
    where p.type = 'attachment' and m.key = any(${FILE_META_KEYS}::text[]) group by 1, 2, 3`;
  await sql`create index on staged_attachments (id)`;
  for (let after: number | undefined = -1; after !== undefined;) {
    const rows: Attachment[] = await sql<
      Attachment[]
    >`select * from staged_attachments where id > ${after} order by id limit ${BATCH}`;
    yield rows;
    after = rows.at(-1)?.id;
  }
}
