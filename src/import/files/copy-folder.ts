import fs from 'node:fs/promises';
import path from 'node:path';
import { badInput, messageOf, systemCode } from '../../errors.js';
import type { Work } from '../source.js';
import type { OfferedFile, Transfer } from './transfer.js';

const BATCH = 500;

/** The real path of the uploads folder, which may also be given as `wp-content` or as the site's own folder. */
export async function findUploads(given: string): Promise<string> {
  const isFolder = async (folder: string): Promise<boolean> =>
    (await fs.stat(folder).catch(() => undefined))?.isDirectory() ?? false;
  if (!(await isFolder(given))) throw badInput(`--uploads: there is no folder ${given}.`);
  const folder = await fs.realpath(given);
  const inside = path.join(folder, path.basename(folder) === 'wp-content' ? '' : 'wp-content', 'uploads');
  return (await isFolder(inside)) ? fs.realpath(inside) : folder;
}

export async function copyFolder(
  run: Work,
  transfer: Transfer,
  folder: string,
  { hiddenToo = false } = {},
): Promise<void> {
  let batch: OfferedFile[] = [];
  try {
    for await (const file of walk(run, folder, '', hiddenToo)) {
      if (batch.push(file) < BATCH) continue;
      await transfer.offer(batch);
      batch = [];
    }
    await transfer.offer(batch);
  } catch (error) {
    if (!['EACCES', 'ENOENT', 'EISDIR', 'EEXIST', 'ENOTDIR'].includes(systemCode(error) ?? '')) throw error;
    throw badInput(`Cannot copy the uploads folder: ${messageOf(error)}.`);
  }
}

async function* walk(run: Work, root: string, folder: string, hiddenToo: boolean): AsyncGenerator<OfferedFile> {
  for await (const entry of await fs.opendir(path.join(root, folder))) {
    run.signal.throwIfAborted();
    const key = path.posix.join(folder, entry.name);
    const file = path.join(root, key);
    if (entry.name.includes('\uFFFD')) run.skipped.add('files and folders whose names are not UTF-8', key);
    // Hidden folders of the storage are Pressgate's own, and the data folder may lie inside the source.
    else if (entry.isDirectory() && ((entry.name.startsWith('.') && !hiddenToo) || file === run.tx.config.dataDir))
      run.skipped.add('hidden folders', key);
    else if (entry.isDirectory()) yield* walk(run, root, key, hiddenToo);
    else if (!entry.isFile()) run.skipped.add('symbolic links and special files, which are never followed', key);
    else {
      const { size, mtimeMs } = await fs.lstat(file);
      yield { key, path: file, size, version: `${size} ${mtimeMs}` };
    }
  }
}
