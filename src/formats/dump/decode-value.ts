import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { repairSerialized } from '../repair-serialized.js';
import { decodeDamagedUtf8, decodeLatin1, undoDoubleEncoding } from '../repair-text.js';

/** MySQL's names that iconv lacks, or takes to mean something else. */
const ENCODINGS: Readonly<Record<string, string>> = { ujis: 'euc-jp', eucjpms: 'euc-jp', latin7: 'iso-8859-13' };
const MULTIBYTE = /^(?:gb|big5|sjis|cp932|euc)/;

export interface Charsets {
  /** What the bytes claim to be. */
  readonly connection: string;
  /** How MySQL stored them, if known. */
  readonly column?: string | undefined;
}

/** The text that a MySQL value stands for. Valid UTF-8 is taken as such, since WordPress wrote it into any column. */
export function decodeValue(
  bytes: Buffer,
  { connection, column }: Charsets,
  onRepair: (fault: string) => void,
): string {
  const unicode = connection.startsWith('utf8') || connection === 'binary';
  const encoding = ENCODINGS[connection] ?? connection;
  const isOther = !unicode && connection !== 'latin1' && iconv.encodingExists(encoding);
  if (isUtf8(bytes) && !(isOther && isUtf8ByChance(bytes, encoding, column))) {
    const text = bytes.toString();
    const once = unicode && column === 'latin1' ? undoDoubleEncoding(text) : text;
    if (once === text) return text;
    onRepair('UTF-8 that a latin1 column had encoded twice');
    return repairSerialized(once);
  }
  if (connection === 'latin1') return repairSerialized(decodeLatin1(bytes));
  if (isOther) return repairSerialized(iconv.decode(bytes, encoding));
  onRepair('bytes that are not UTF-8, read as Windows-1252');
  return repairSerialized(decodeDamagedUtf8(bytes));
}

/** A short word in GBK or Cyrillic may be. It then reads as characters that MySQL could not have sent in that set. */
function isUtf8ByChance(bytes: Buffer, encoding: string, column: string | undefined): boolean {
  if (!MULTIBYTE.test(encoding) && !column?.startsWith('utf8')) return false;
  const text = bytes.toString();
  return iconv.decode(iconv.encode(text, encoding), encoding) !== text;
}
