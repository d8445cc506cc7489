import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { messageOf } from '../errors.js';
import { ATTEMPTS, streamFromS3, unusable, type S3Credentials } from './s3-request.js';

/**
 * An object's bytes, or undefined if there is none. A download that breaks off goes on from where it was: S3 drops a
 * connection that stands idle, as it does while a viewer has paused a video.
 */
export async function downloadFromS3(
  credentials: S3Credentials,
  url: string,
  range?: { start: number; end: number },
): Promise<Readable | undefined> {
  async function open(from: number, etag?: string): Promise<IncomingMessage | undefined> {
    const headers = {
      ...((range || from > 0) && { range: `bytes=${from}-${range?.end ?? ''}` }),
      ...(etag && { 'if-match': etag }),
    };
    const opened = await streamFromS3(credentials, { method: 'GET', url, headers });
    if (!opened || from === 0 || opened.statusCode === 206) return opened;
    opened.destroy();
    throw unusable('it does not serve parts of a file');
  }

  let position = range?.start ?? 0;
  let response = await open(position);
  if (!response) return undefined;
  const { etag } = response.headers;

  async function* chunks(): AsyncGenerator<Buffer> {
    for (let failures = 0; response; response = await open(position, etag)) {
      try {
        for await (const chunk of response as AsyncIterable<Buffer>) {
          position += chunk.length;
          failures = 0;
          yield chunk;
        }
        return;
      } catch (error) {
        // Without a tag, the rest might be of another version of the file.
        if (stream.destroyed || !etag || ++failures === ATTEMPTS)
          throw unusable(`a download broke off (${messageOf(error)})`);
      }
    }
    throw unusable('a file was removed while it was being read');
  }
  const stream: Readable = Readable.from(chunks(), { objectMode: false });
  return stream.once('close', () => response?.destroy());
}
