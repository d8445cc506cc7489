import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refused, requestFile, type RequestOptions } from './request-file.js';

export interface FetchOptions extends RequestOptions {
  /** Holds whole and partial downloads until an import commits, so that a later run goes on from them. */
  readonly folder: string;
  readonly maxBytes: number;
}

const ATTEMPTS = 4;
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 30_000;

class TryLater extends Error {
  constructor(
    message: string,
    readonly afterMs: number,
  ) {
    super(message);
  }
}

const sizeOf = async (file: string): Promise<number | undefined> => (await fs.stat(file).catch(() => undefined))?.size;

/** Downloads an address into the folder, and returns the file's path and size. */
export async function fetchFile(address: string, options: FetchOptions): Promise<{ path: string; size: number }> {
  const file = path.join(options.folder, createHash('sha256').update(address).digest('hex'));
  for (let attempt = 1; ; attempt++) {
    const size = await sizeOf(file);
    if (size !== undefined) return { path: file, size };
    try {
      await continueDownload(address, file, options);
    } catch (error) {
      if (error instanceof Refused) await fs.rm(`${file}.part`, { force: true });
      if (error instanceof Refused || attempt >= ATTEMPTS) throw error;
      const pause = Math.max(FIRST_PAUSE_MS * 2 ** (attempt - 1), error instanceof TryLater ? error.afterMs : 0);
      await sleep(Math.min(pause, LONGEST_PAUSE_MS), undefined, { signal: options.signal });
    }
  }
}

async function continueDownload(address: string, file: string, options: FetchOptions): Promise<void> {
  const [part, tagFile] = [`${file}.part`, `${file}.tag`];
  const have = (await sizeOf(part)) ?? 0;
  // Without a tag there is no telling whether the rest would belong to the same file.
  const tag = have > 0 ? await fs.readFile(tagFile, 'utf8').catch(() => '') : '';
  const response = await requestFile(address, tag ? { range: `bytes=${have}-`, 'if-range': tag } : {}, options);
  try {
    const resumes = response.statusCode === 206 && response.headers['content-range']?.startsWith(`bytes ${have}-`);
    if (!resumes && [206, 416].includes(response.statusCode ?? 0)) {
      await fs.rm(part, { force: true });
      throw new Error('the server sent the wrong part of it');
    }
    if (!resumes) checkResponse(response, address);
    const { etag, 'last-modified': modified = '' } = response.headers;
    if (!resumes)
      await fs.rm(part, { force: true }).then(() => fs.writeFile(tagFile, etag?.startsWith('"') ? etag : modified));
    await save(response, part, resumes ? have : 0, options.maxBytes);
  } finally {
    response.destroy();
  }
  await fs.rename(part, file);
}

function checkResponse({ statusCode = 0, headers }: IncomingMessage, address: string): void {
  const answer = `the server answered ${statusCode}`;
  if (statusCode >= 500 || statusCode === 429 || statusCode === 408)
    throw new TryLater(answer, Number(headers['retry-after']) * 1000 || 0);
  if (statusCode !== 200) throw new Refused(answer);
  if (headers['content-type']?.startsWith('text/html') && !/\.html?$/i.test(address))
    throw new Refused('the server sent a web page in its place');
}

async function save(response: IncomingMessage, part: string, have: number, maxBytes: number): Promise<void> {
  const tooLarge = new Refused('it is larger than --max-download-size');
  if (have + Number(response.headers['content-length']) > maxBytes) throw tooLarge;
  const output = await fs.open(part, 'a');
  try {
    let size = have;
    for await (const chunk of response as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > maxBytes) throw tooLarge;
      await output.appendFile(chunk);
    }
  } finally {
    await output.close();
  }
}
