import type { Readable } from 'node:stream';
import { badInput } from '../errors.js';

export interface StoredFile {
  /** A path with forward slashes. */
  readonly key: string;
  readonly size: number;
  readonly modified: Date;
}

/** A file too large to hold in memory. It is opened anew for each attempt to store it. */
export interface FileSource {
  readonly size: number;
  open(): Readable | Promise<Readable>;
}

/** Where files live. A key is a path under WordPress's uploads folder, such as `2024/05/pier.jpg`. */
export interface Storage {
  /** Replaces the file whole: a reader sees the old bytes or the new. */
  put(key: string, body: Uint8Array | FileSource): Promise<void>;
  stat(key: string): Promise<StoredFile | undefined>;
  /** `end` is the last byte wanted. Undefined if there is no such file. */
  read(key: string, range?: { start: number; end: number }): Promise<Readable | undefined>;
  /** Removing a file that is not there is no error. */
  remove(key: string): Promise<void>;
  /** Every file under a folder, or every file, in no set order. */
  list(folder?: string): AsyncIterable<StoredFile>;
}

/** False for whatever could name something outside the uploads folder. */
export const isKey = (key: string): boolean =>
  !key.includes('\0') && key.split(/[/\\]/).every((part) => !['', '.', '..'].includes(part));

export function checkKey(key: string): string {
  if (!isKey(key)) throw badInput(`"${key}" is not a path in the uploads folder.`);
  return key;
}
