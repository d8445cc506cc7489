import http, { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import { messageOf, PressgateError } from '../errors.js';
import type { FileSource } from './storage.js';

export interface S3Credentials {
  readonly region: string;
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}

export interface S3Request {
  readonly method: 'GET' | 'HEAD' | 'PUT' | 'DELETE';
  readonly url: string;
  readonly headers?: Record<string, string>;
  readonly body?: Uint8Array | FileSource;
}

export interface S3Reply {
  readonly headers: IncomingHttpHeaders;
  readonly body: string;
}

export const ATTEMPTS = 4;
const SILENCE_MS = 30_000;
/** S3 gives these a status below 500, and yet asks for another try. */
const PASSING = ['RequestTimeout', 'OperationAborted', 'ConditionalRequestConflict'];

/** Our own file could not be read, which is no fault of S3's. */
class SourceFailure extends Error {}

export const unusable = (cause: string): PressgateError =>
  new PressgateError('UNAVAILABLE', `Cannot use the S3 storage: ${cause}. Check the PRESSGATE_S3_ variables.`);

/** The whole reply, or undefined where the object does not exist. */
export const askS3 = (credentials: S3Credentials, request: S3Request): Promise<S3Reply | undefined> =>
  withRetries(credentials, request, async (response) => {
    const body = await text(response);
    // S3 may send its status before it knows the outcome.
    if (/^\s*(<\?xml[^>]*>\s*)?<Error[\s>]/.test(body)) throw new Error(`it answered ${codeIn(body)}`);
    return { headers: response.headers, body };
  });

/** The response, which the caller must read, or undefined where the object does not exist. */
export const streamFromS3 = (credentials: S3Credentials, request: S3Request): Promise<IncomingMessage | undefined> =>
  withRetries(credentials, request, (response) => response);

const codeIn = (xml: string): string | undefined => /<Code>(\w+)<\/Code>/.exec(xml)?.[1];

async function withRetries<Result>(
  credentials: S3Credentials,
  request: S3Request,
  take: (response: IncomingMessage) => Result | Promise<Result>,
): Promise<Result | undefined> {
  for (let attempt = 1; ; attempt++) {
    let cause: string;
    let mayPass = true;
    try {
      const { outgoing, response } = await send(credentials, request);
      const status = response.statusCode ?? 500;
      if (status < 300) return await take(response);
      const code = codeIn(await text(response));
      // A refusal can come before the body has gone, and the rest would never be taken.
      if (!outgoing.writableFinished) outgoing.destroy();
      if (status === 404 && code !== 'NoSuchBucket') return undefined;
      mayPass = (status >= 500 && status !== 501) || status === 429 || PASSING.includes(code ?? '');
      cause = `it answered ${status} ${code ?? response.statusMessage}${hint(credentials, request, response, code)}`;
    } catch (error) {
      if (error instanceof SourceFailure) throw error.cause;
      cause = messageOf(error);
    }
    if (attempt === ATTEMPTS || !mayPass) throw unusable(cause);
    // At random, so that the requests which were told to slow down do not all come back together.
    await sleep(100 * attempt ** 2 * (0.5 + Math.random()));
  }
}

function hint({ region }: S3Credentials, { method }: S3Request, response: IncomingMessage, code?: string): string {
  const actual = String(response.headers['x-amz-bucket-region'] ?? region);
  if (actual !== region) return ` (the bucket is in the region ${actual}, not ${region})`;
  if (code === 'EntityTooLarge') return ' (a file is sent in one request, and Amazon takes up to 5 GB in one)';
  if (code === 'RequestTimeTooSkewed') return " (this machine's clock is wrong)";
  const mayBeMissing = method === 'HEAD' || (method === 'GET' && code === 'AccessDenied');
  return response.statusCode === 403 && mayBeMissing
    ? ' (as it does for a missing file too, unless s3:ListBucket is allowed)'
    : '';
}

// Node's own client streams in both directions with back pressure, and never decompresses what was stored.
async function send(
  credentials: S3Credentials,
  { method, url, headers, body }: S3Request,
): Promise<{ outgoing: ClientRequest; response: IncomingMessage }> {
  const signed = await new AwsV4Signer({ ...credentials, service: 's3', method, url, headers }).sign();
  const options = { method, headers: Object.fromEntries(signed.headers), timeout: SILENCE_MS };
  return new Promise((resolve, reject) => {
    const outgoing = (url.startsWith('https:') ? https : http).request(url, options);
    outgoing.on('response', (response) => resolve({ outgoing, response }));
    outgoing.on('error', reject).on('timeout', () => outgoing.destroy(new Error('it did not answer in time')));
    if (body && 'open' in body) pipeline(chunksOf(body), outgoing, (error) => error && reject(error));
    else outgoing.end(body);
  });
}

/** With fewer bytes than were announced, S3 would wait for the rest. With more, it would store the file cut short. */
async function* chunksOf(source: FileSource): AsyncGenerator<Uint8Array> {
  let size = 0;
  let held: Uint8Array | undefined;
  try {
    for await (const chunk of (await source.open()) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > source.size) break;
      if (held) yield held;
      held = chunk;
    }
    if (size !== source.size)
      throw new PressgateError('CONFLICT', 'A file changed while it was being stored. Try again.');
  } catch (cause) {
    throw new SourceFailure('The file could not be read.', { cause });
  }
  if (held) yield held;
}
