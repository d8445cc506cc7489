import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { badInput, messageOf, systemCode } from '../errors.js';

/** Writes a file that only its owner may read. It gets its name once it is whole, so a failure spoils no older one. */
export async function writeWhole(
  file: string,
  content: AsyncIterable<string | Buffer>,
  { gzip }: { gzip: boolean },
): Promise<void> {
  const existing = await fs.promises.stat(file).catch(() => undefined);
  if (existing && !existing.isFile())
    throw badInput(`${file} is not a plain file. Give the name of the file to write.`);
  const draft = `${file}.${randomUUID().slice(0, 8)}.part`;
  try {
    const output = (await fs.promises.open(draft, 'wx', 0o600)).createWriteStream({ flush: true });
    await (gzip ? pipeline(content, createGzip({ level: 1 }), output) : pipeline(content, output));
    await fs.promises.rename(draft, file);
  } catch (error) {
    await fs.promises.rm(draft, { force: true }).catch(() => undefined);
    if (!['ENOENT', 'ENOTDIR', 'EACCES', 'ENOSPC', 'EROFS'].includes(systemCode(error) ?? '')) throw error;
    throw badInput(`Cannot write ${file}: ${messageOf(error).split(',')[0]}.`);
  }
}
