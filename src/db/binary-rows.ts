import { pipeline } from 'node:stream/promises';
import type { Fragment, Sql } from './connect.js';
import type { Timestamp } from './rows.js';

const HEADER = Buffer.from('PGCOPY\n\xFF\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
const TRAILER = Buffer.of(0xff, 0xff);
const CHUNK_BYTES = 1 << 17;
const INT4 = 23;
/** The calendar repeats after 400 years, and `Date.UTC` would take a year below 100 for one of the 1900s. */
const CYCLE_YEARS = 400;
const EPOCH = Date.UTC(2000 + CYCLE_YEARS, 0);
/** Up to here, copying a text's characters is quicker than a call to the encoder. */
const SHORT_TEXT = 32;

/** Chunks that have been sent. A new one each time would double V8's full collections during an import. */
const spareChunks: ArrayBufferLike[] = [];
const MOST_SPARE = 64;

/**
 * Rows in the binary format of COPY, which neither side has to escape or parse. Each row begins with `row`, and each
 * of its values must then be of exactly its column's type.
 */
export class BinaryRows {
  private readonly full: Buffer[] = [];
  private bytes: Buffer = Buffer.alloc(0);
  private view = new DataView(this.bytes.buffer);
  private at = 0;
  private passed = 0;

  /** In bytes. */
  get size(): number {
    return this.passed + this.at;
  }

  row(columns: number): this {
    const at = this.claim(2);
    this.view.setInt16(at, columns);
    return this;
  }

  null(): this {
    const at = this.claim(4);
    this.view.setInt32(at, -1);
    return this;
  }

  boolean(value: boolean): this {
    const at = this.field(1);
    this.bytes[at] = Number(value);
    return this;
  }

  int(value: number): this {
    const at = this.field(4);
    this.view.setInt32(at, value);
    return this;
  }

  bigint(value: number): this {
    const at = this.field(8);
    this.view.setInt32(at, Math.floor(value / 2 ** 32));
    this.view.setUint32(at + 4, value);
    return this;
  }

  /** Whole seconds. */
  timestamp(value: Timestamp): this {
    const pair = (at: number): number => (value.charCodeAt(at) - 48) * 10 + value.charCodeAt(at + 1) - 48;
    const time = Date.UTC(pair(0) * 100 + pair(2) + CYCLE_YEARS, pair(5) - 1, pair(8), pair(11), pair(14), pair(17));
    // Any year's microseconds are exact as a number, since they end in six zeros.
    return this.bigint((time - EPOCH) * 1000);
  }

  text(value: string): this {
    this.makeRoom(4 + (value.length < CHUNK_BYTES / 8 ? value.length * 3 : Buffer.byteLength(value)));
    const { bytes } = this;
    const start = this.at + 4;
    let length = 0;
    if (value.length <= SHORT_TEXT)
      for (; length < value.length && value.charCodeAt(length) < 0x80; length++)
        bytes[start + length] = value.charCodeAt(length);
    this.field(length === value.length ? length : bytes.write(value, start));
    return this;
  }

  /** Text that is UTF-8 already. */
  encoded(value: Uint8Array): this {
    const at = this.field(value.length);
    this.bytes.set(value, at);
    return this;
  }

  ints(values: Int32Array): this {
    let at = this.field(20 + values.length * 8);
    const { view } = this;
    // One dimension, no nulls, the elements' type, their number, and the index of the first.
    for (const word of [1, 0, INT4, values.length, 1]) {
      view.setInt32(at, word);
      at += 4;
    }
    for (const value of values) {
      view.setInt32(at, 4);
      view.setInt32(at + 4, value);
      at += 8;
    }
    return this;
  }

  /**
   * Sends them to a table, with or without a list of columns, and is then empty. The connection takes no other statement
   * meanwhile.
   */
  async copyTo(sql: Sql, target: Fragment): Promise<void> {
    this.startChunk(Buffer.alloc(0));
    const chunks = this.full.splice(0);
    this.passed = 0;
    await pipeline([HEADER, ...chunks, TRAILER], await sql`copy ${target} from stdin (format binary)`.writable());
    for (const { buffer } of chunks)
      if (buffer.byteLength === CHUNK_BYTES && spareChunks.length < MOST_SPARE) spareChunks.push(buffer);
  }

  /** Writes a value's length, and gives the place for its bytes. */
  private field(length: number): number {
    const at = this.claim(4 + length);
    this.view.setInt32(at, length);
    return at + 4;
  }

  private claim(length: number): number {
    this.makeRoom(length);
    return (this.at += length) - length;
  }

  private makeRoom(length: number): void {
    if (this.at + length <= this.bytes.length) return;
    const spare = length <= CHUNK_BYTES && spareChunks.pop();
    this.startChunk(spare ? Buffer.from(spare) : Buffer.allocUnsafeSlow(Math.max(length, CHUNK_BYTES)));
  }

  private startChunk(bytes: Buffer): void {
    this.full.push(this.bytes.subarray(0, this.at));
    this.passed += this.at;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.at = 0;
  }
}
