import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { badInput, systemCode } from '../errors.js';
import type { Storage, StoredFile } from './storage.js';

export function createDiskStorage(root: string): Storage {
  function locate(key: string): string {
    const file = path.resolve(root, key);
    if (!file.startsWith(root + path.sep) || key.includes('\0'))
      throw badInput(`"${key}" is not a path in the uploads folder.`);
    return file;
  }

  async function stat(key: string): Promise<StoredFile | undefined> {
    const info = await fs.lstat(locate(key)).catch(ignoreMissing);
    return info?.isFile() ? { key, size: info.size, modified: info.mtime } : undefined;
  }

  async function* list(folder = ''): AsyncIterable<StoredFile> {
    const entries = await fs.opendir(folder ? locate(folder) : root).catch(ignoreMissing);
    for await (const entry of entries ?? []) {
      const key = path.posix.join(folder, entry.name);
      if (entry.isDirectory()) yield* list(key);
      const file = entry.isFile() && (await stat(key));
      if (file) yield file;
    }
  }

  return {
    stat,
    list,
    async put(key, body) {
      const file = locate(key);
      const draft = path.join(path.dirname(file), `.${randomUUID()}.part`);
      await fs.mkdir(path.dirname(file), { recursive: true });
      try {
        await fs.writeFile(draft, 'stream' in body ? body.stream : body);
        await fs.rename(draft, file);
      } catch (error) {
        await fs.rm(draft, { force: true });
        throw error;
      }
    },
    async read(key, range) {
      return (await fs.open(locate(key)).catch(ignoreMissing))?.createReadStream(range);
    },
    remove: (key) => fs.unlink(locate(key)).catch(ignoreMissing),
  };
}

function ignoreMissing(error: unknown): undefined {
  if (!['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(systemCode(error) ?? '')) throw error;
  return undefined;
}
