import { hash as digest } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sameSecret } from './salts.js';

const ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const FORMAT = /^\$[PH]\$(.)(.{8})(.{22})$/;
const ROUNDS_IN_A_TURN = 128;
/** WordPress uses 2^13 rounds. The format allows 2^30, which would take an hour. */
const MOST_ROUNDS_LOG2 = 20;

export const isPhpass = (hash: string): boolean => FORMAT.test(hash);

/** Checks a portable phpass hash, as WordPress made before 6.8. Other requests get a turn between batches of rounds. */
export async function checkPhpass(password: string, hash: string): Promise<boolean> {
  const [, cost = '', salt = '', expected = ''] = FORMAT.exec(hash) ?? [];
  const roundsLog2 = ALPHABET.indexOf(cost);
  if (roundsLog2 < 7 || roundsLog2 > MOST_ROUNDS_LOG2) return false;

  const block = Buffer.concat([digest('md5', salt + password, 'buffer'), Buffer.from(password)]);
  for (let round = 1; round <= 2 ** roundsLog2; round++) {
    digest('md5', block, 'buffer').copy(block);
    if (round % ROUNDS_IN_A_TURN === 0) await nextTurn();
  }
  // The digest is written as one little-endian number, six bits at a time from the low end.
  const number = block.readBigUInt64LE(0) | (block.readBigUInt64LE(8) << 64n);
  const text = Array.from({ length: 22 }, (_, place) => ALPHABET[Number((number >> BigInt(6 * place)) & 63n)]);
  return sameSecret(expected, text.join(''));
}
