import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { badInput, systemCode } from '../errors.js';

const FULL = 'the disk is full. Free some space, or choose another disk';
const NO_FOLDER = 'its folder does not exist. Make the folder, or choose another';
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: NO_FOLDER,
  ENOTDIR: NO_FOLDER,
  EACCES: 'this user may not write in its folder. Choose another folder',
  EROFS: 'the disk is read-only. Choose another disk',
  ENOSPC: FULL,
  EDQUOT: FULL,
};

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
    // The content may come from files too, and a failure to read one is no fault of the target.
    const { path = draft } = error as NodeJS.ErrnoException;
    const cause = path === draft ? CAUSES[systemCode(error) ?? ''] : undefined;
    if (!cause) throw error;
    throw badInput(`Cannot write ${file}: ${cause}.${existing ? ' The file that was there is unchanged.' : ''}`);
  }
}
