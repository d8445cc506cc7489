import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { systemCode } from '../errors.js';
import { checkKey, type Storage, type StoredFile } from './storage.js';

export function createDiskStorage(root: string): Storage {
  const locate = (key: string): string => path.join(root, checkKey(key));

  /** A symbolic link could lead out of the folder. The folder itself may be one. */
  async function isInside(key: string): Promise<boolean> {
    const [file, top] = await Promise.all([locate(key), root].map((link) => fs.realpath(link).catch(ignoreMissing)));
    return file !== undefined && file.startsWith(`${top}${path.sep}`);
  }

  async function stat(key: string): Promise<StoredFile | undefined> {
    const info = await fs.lstat(locate(key)).catch(ignoreMissing);
    return info?.isFile() ? { key, size: info.size, modified: info.mtime } : undefined;
  }

  async function* list(folder = ''): AsyncIterable<StoredFile> {
    const entries = await fs.opendir(folder ? locate(folder.replace(/\/$/, '')) : root).catch(ignoreMissing);
    for await (const entry of entries ?? []) {
      const key = path.posix.join(folder, entry.name);
      if (entry.isDirectory()) yield* list(key);
      const file = entry.isFile() && (await stat(key));
      if (file) yield file;
    }
  }

  return {
    stat: async (key) => ((await isInside(key)) ? stat(key) : undefined),
    list,
    async put(key, body) {
      const file = locate(key);
      const draft = path.join(path.dirname(file), `.${randomUUID()}.part`);
      await fs.mkdir(path.dirname(file), { recursive: true });
      const content = 'open' in body ? await body.open() : body;
      try {
        await fs.writeFile(draft, content);
        await fs.rename(draft, file);
      } catch (error) {
        if ('destroy' in content) content.destroy();
        await fs.rm(draft, { force: true });
        throw error;
      }
    },
    async read(key, range) {
      if (!(await isInside(key))) return undefined;
      return (await fs.open(locate(key)).catch(ignoreMissing))?.createReadStream(range);
    },
    async remove(key) {
      await fs.unlink(locate(key)).catch(ignoreMissing);
    },
  };
}

function ignoreMissing(error: unknown): undefined {
  if (!['ENOENT', 'ENOTDIR', 'ENAMETOOLONG'].includes(systemCode(error) ?? '')) throw error;
  return undefined;
}
