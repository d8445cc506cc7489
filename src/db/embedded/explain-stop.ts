import fs from 'node:fs/promises';
import { PressgateError } from '../../errors.js';
import { isConnectionLost } from '../explain-error.js';

const WAL_SEGMENT_BYTES = 16 * 2 ** 20;

/** PostgreSQL stops when it has no room for its next log file, and all that a client sees is a closed connection. */
export async function explainStop(dataDir: string, error: unknown): Promise<unknown> {
  const disk = isConnectionLost(error) ? await fs.statfs(dataDir).catch(() => undefined) : undefined;
  if (!disk?.blocks || disk.bavail * disk.bsize >= WAL_SEGMENT_BYTES) return error;
  const message = `The embedded PostgreSQL stopped, and the disk that holds ${dataDir} is too full for it. Free some space, without deleting anything in that folder, and try again.`;
  return new PressgateError('UNAVAILABLE', message, {}, { cause: error });
}
