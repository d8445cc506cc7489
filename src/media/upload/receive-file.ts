import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Config } from '../../config/config.js';
import { PressgateError } from '../../errors.js';
import { requireCapability } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';

/** A file on this machine, with the name that its sender gave it. */
export interface LocalFile {
  readonly name: string;
  readonly path: string;
}

const MEGABYTE = 2 ** 20;
const DAY_MS = 86_400_000;

// Not the system's temporary folder, which is often held in memory.
const incomingFolder = (config: Config): string => path.join(config.dataDir, 'incoming');

export const maxUploadBytes = (config: Config): number => Math.floor(config.media.maxUploadMegabytes * MEGABYTE);

export function tooLarge(config: Config): PressgateError {
  const limit = `${config.media.maxUploadMegabytes} MB`;
  const message = `The upload is larger than the limit of ${limit}. Send a smaller file, or raise media.maxUploadMegabytes.`;
  return new PressgateError('LIMIT_EXCEEDED', message, { status: 413, reason: 'upload_file_too_big' });
}

/** Writes a request's file to the disk as it arrives. The caller ends with `discardFile`. */
export async function receiveFile(scope: Scope, name: string, chunks: AsyncIterable<Uint8Array>): Promise<LocalFile> {
  const { config, viewer } = scope;
  requireCapability(viewer, 'upload_files', 'upload files');
  async function* counted(): AsyncIterable<Uint8Array> {
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > maxUploadBytes(config)) throw tooLarge(config);
      yield chunk;
    }
  }

  const file = { name, path: path.join(incomingFolder(config), randomUUID()) };
  await fs.mkdir(incomingFolder(config), { recursive: true });
  try {
    await fs.writeFile(file.path, counted(), { mode: 0o600 });
    return file;
  } catch (error) {
    await discardFile(file);
    throw error;
  }
}

export const discardFile = (file: LocalFile): Promise<void> => fs.rm(file.path, { force: true });

/** Removes what a process was receiving when it died. */
export async function removeStaleReceipts(config: Config): Promise<void> {
  for (const name of await fs.readdir(incomingFolder(config)).catch(() => [])) {
    const file = { name, path: path.join(incomingFolder(config), name) };
    const info = await fs.stat(file.path).catch(() => undefined);
    if (info && info.mtimeMs < Date.now() - DAY_MS) await discardFile(file);
  }
}
