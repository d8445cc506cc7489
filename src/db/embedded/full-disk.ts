import fs from 'node:fs/promises';
import path from 'node:path';
import { PressgateError } from '../../errors.js';
import { isConnectionLost } from '../explain-error.js';

const NO_SPACE = /No space left on device|quota exceeded/;
const NEARLY_FULL_BYTES = 65_536;
const WAL_SEGMENT_BYTES = 16 * 2 ** 20;
const NEXT_STEP = 'Free some space, without deleting anything in that folder, and try again.';

async function hasLessRoomThan(bytes: number, folder: string): Promise<boolean> {
  const disk = await fs.statfs(folder).catch(() => undefined);
  return disk !== undefined && disk.blocks > 0 && disk.bavail * disk.bsize < bytes;
}

export const saysNoSpace = (failure: string): boolean => NO_SPACE.test(failure);

/** On a full disk PostgreSQL may have no room to write why it stopped. */
export const isOutOfSpace = async (cluster: string, failure: string): Promise<boolean> =>
  saysNoSpace(failure) || hasLessRoomThan(NEARLY_FULL_BYTES, cluster);

export function diskFull(cluster: string): PressgateError {
  const message = `The disk that holds ${path.dirname(cluster)} is full, so the embedded PostgreSQL cannot start. ${NEXT_STEP}`;
  return new PressgateError('UNAVAILABLE', message);
}

/** PostgreSQL stops when it has no room for its next log file, and all that a client sees is a closed connection. */
export async function explainStop(dataDir: string, error: unknown): Promise<unknown> {
  if (!isConnectionLost(error) || !(await hasLessRoomThan(WAL_SEGMENT_BYTES, dataDir))) return error;
  const message = `The embedded PostgreSQL stopped, and the disk that holds ${dataDir} is too full for it. ${NEXT_STEP}`;
  return new PressgateError('UNAVAILABLE', message, {}, { cause: error });
}
