import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import { messageOf, PressgateError } from '../errors.js';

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
  readonly body?: Uint8Array | Readable;
}

const ATTEMPTS = 3;
const SILENCE_MS = 30_000;
/** S3 gives these a status below 500, and yet asks for another try. */
const PASSING = ['RequestTimeout', 'OperationAborted'];

export const unusable = (cause: string): PressgateError =>
  new PressgateError('UNAVAILABLE', `Cannot use the S3 storage: ${cause}. Check the PRESSGATE_S3_ variables.`);

/** Resolves to the response, which the caller must read, or to undefined where the object does not exist. */
export async function sendToS3(credentials: S3Credentials, request: S3Request): Promise<IncomingMessage | undefined> {
  const canRepeat = !(request.body && 'pipe' in request.body);
  for (let attempt = 1; ; attempt++) {
    let cause: string;
    let mayPass = true;
    try {
      const response = await send(credentials, request);
      const status = response.statusCode ?? 500;
      if (status < 300) return response;
      const code = /<Code>(\w+)<\/Code>/.exec(await text(response))?.[1];
      if (status === 404 && code !== 'NoSuchBucket') return undefined;
      mayPass = status >= 500 || status === 429 || PASSING.includes(code ?? '');
      cause = `it answered ${status} ${code ?? response.statusMessage}${hint(credentials, request, response)}`;
    } catch (error) {
      cause = messageOf(error);
    }
    if (!canRepeat || attempt === ATTEMPTS || !mayPass) throw unusable(cause);
    await sleep(100 * attempt ** 2);
  }
}

function hint({ region }: S3Credentials, { method }: S3Request, { statusCode, headers }: IncomingMessage): string {
  const actual = String(headers['x-amz-bucket-region'] ?? region);
  if (actual !== region) return ` (the bucket is in the region ${actual}, not ${region})`;
  const isRead = method === 'GET' || method === 'HEAD';
  return statusCode === 403 && isRead ? ' (as it does for a missing file too, unless s3:ListBucket is allowed)' : '';
}

// Node's own client streams in both directions with back pressure, and never decompresses what was stored.
async function send(credentials: S3Credentials, { method, url, headers, body }: S3Request): Promise<IncomingMessage> {
  const signed = await new AwsV4Signer({ ...credentials, service: 's3', method, url, headers }).sign();
  const options = { method, headers: Object.fromEntries(signed.headers), timeout: SILENCE_MS };
  return new Promise((resolve, reject) => {
    const outgoing = (url.startsWith('https:') ? https : http).request(url, options, resolve);
    outgoing.on('error', reject).on('timeout', () => outgoing.destroy(new Error('it did not answer in time')));
    if (body && 'pipe' in body) pipeline(body, outgoing, (error) => error && reject(error));
    else outgoing.end(body);
  });
}
