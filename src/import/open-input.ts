import fs from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import yauzl from 'yauzl';
import { badInput, messageOf, PressgateError, systemCode } from '../errors.js';
import { headOf, tellFormat, type Format } from './tell-format.js';

/** One dump or export file, on the disk or in a zip archive. */
export interface Input {
  readonly name: string;
  readonly format: Format;
  /** Its bytes, unpacked. UTF-16 and UTF-32 come as UTF-8. `onProgress` gets the share that has been read. */
  read(this: void, onProgress?: (share: number) => void): AsyncIterable<Buffer>;
}

interface Packed {
  readonly name: string;
  readonly size: number;
  open(this: void): Promise<Readable>;
}

const SOURCE_NAME = /\.(?:xml|wxr|sql)(?:\.gz)?$/i;
/** The text of a much larger chunk would be one of V8's large objects, which makes reading a third slower. */
const CHUNK_BYTES = 65_536;
/** A disk that is asked for one chunk at a time leaves the reader waiting. */
const READ_BYTES = 16 * CHUNK_BYTES;
/** Each with the bytes of its byte-order mark, or of `<`. */
const WIDE_ENCODINGS = [
  ['utf-32le', /^(?:fffe|3c00)0000/],
  ['utf-32be', /^0000(?:feff|003c)/],
  ['utf-16le', /^(?:fffe|3c00)/],
  ['utf-16be', /^(?:feff|003c)/],
] as const;
const inOrder = new Intl.Collator('en', { numeric: true });

/** The inputs that these paths name. A folder or a zip archive stands for the dumps and export files in it. */
export async function findInputs(paths: readonly string[]): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const path of paths) {
    const found = await explained(path, () => expand(path));
    if (found.length === 0) throw badInput(`${path} holds no .sql or .xml file.`);
    for (const packed of found) {
      const format = await explained(packed.name, () => tellFormat(packed.name, () => unpack(packed)));
      inputs.push({ name: packed.name, format, read: (onProgress) => unpack(packed, onProgress) });
    }
  }
  return inputs;
}

/** Puts the file's name before whatever is wrong with it. */
export async function explained<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof PressgateError && error.details.line)
      throw badInput(`${name}, ${error.message.replace(/^Line/, 'line')}`, error.details);
    const code = systemCode(error) ?? '';
    if (code === 'ENOENT') throw badInput(`There is no file or folder ${name}.`);
    if (code === 'EACCES') throw badInput(`You have no permission to read ${name}.`);
    if (code.startsWith('Z_')) throw damaged(name, error);
    throw error;
  }
}

const damaged = (name: string, error: unknown): PressgateError =>
  badInput(`${name} is damaged or was cut short (${messageOf(error)}). Make or download it again.`);

async function expand(path: string): Promise<Packed[]> {
  const info = await fs.promises.stat(path);
  if (info.isDirectory()) {
    const names = (await fs.promises.readdir(path)).filter(isSourceName).sort(inOrder.compare);
    return (await Promise.all(names.map((name) => expand(`${path.replace(/\/$/, '')}/${name}`)))).flat();
  }
  if (!info.isFile()) throw badInput(`${path} is a pipe or a device. Save its contents to a file, and import that.`);
  const open = (): Promise<Readable> => Promise.resolve(fs.createReadStream(path, { highWaterMark: READ_BYTES }));
  const isZip = (await headOf(await open())).toString('latin1', 0, 4) === 'PK\x03\x04';
  if (!isZip) return [{ name: path, size: info.size, open }];
  return zipEntries(path).catch((error: unknown) => Promise.reject(damaged(path, error)));
}

const isSourceName = (name: string): boolean =>
  SOURCE_NAME.test(name) && !/(?:^|\/)(?:\.|__MACOSX|wp-content\/)/.test(name);

async function zipEntries(path: string): Promise<Packed[]> {
  const entries: Packed[] = [];
  for await (const entry of (await yauzl.openPromise(path)).eachEntry()) {
    if (!isSourceName(entry.fileName)) continue;
    const open = async (): Promise<Readable> => {
      const zip = await yauzl.openPromise(path, { autoClose: false });
      return zip.openReadStreamPromise(entry).finally(() => zip.close());
    };
    if (entry.isEncrypted()) throw new Error('it is encrypted');
    entries.push({ name: `${path}/${entry.fileName}`, size: entry.uncompressedSize, open });
  }
  return entries.sort((one, other) => inOrder.compare(one.name, other.name));
}

async function* unpack({ open, size }: Packed, onProgress?: (share: number) => void): AsyncGenerator<Buffer> {
  async function* counted(): AsyncGenerator<Buffer> {
    let read = 0;
    for await (const bytes of (await open()) as AsyncIterable<Buffer>) {
      onProgress?.((read += bytes.length) / size);
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
    }
  }
  yield* decoded(counted());
}

/** Undoes gzip, even twice over, as a browser that saves a compressed download leaves it, and then UTF-16 or UTF-32. */
async function* decoded(chunks: AsyncGenerator<Buffer>, depth = 0): AsyncGenerator<Buffer> {
  const first = await chunks.next();
  if (first.done) return;
  const whole = (async function* () {
    try {
      yield first.value;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  })();
  const mark = first.value.toString('hex', 0, 4);
  const [wide] = WIDE_ENCODINGS.find(([, start]) => start.test(mark)) ?? [];
  if (mark.startsWith('1f8b') && depth < 3) {
    const inflated = pipeline(whole, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
    yield* decoded(inflated[Symbol.asyncIterator]() as AsyncGenerator<Buffer>, depth + 1);
  } else if (wide) {
    const decoder = iconv.getDecoder(wide);
    // The byte-order mark tells the reader to disregard the encoding that the text itself declares.
    yield Buffer.from('\uFEFF');
    for await (const chunk of whole) yield Buffer.from(decoder.write(chunk));
  } else yield* whole;
}
