import type { Readable } from 'node:stream';
import parseRange from 'range-parser';
import { notFound } from '../../errors.js';

interface ByteRange {
  start: number;
  end: number;
}

export interface ServedFile {
  readonly size: number;
  readonly modified: Date;
  readonly mimeType: string;
  readonly cacheControl: string;
  open(range?: ByteRange): Promise<Readable | undefined>;
}

const SHOWN_INLINE = /^(image\/|audio\/|video\/|application\/pdf$|text\/(plain|vtt)$)/;
// With this an SVG still draws, but runs nothing and has no origin. Browsers' own viewers do not work under it.
const SANDBOX = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; sandbox";
const HAS_VIEWER = /^(audio\/|video\/|application\/pdf$|image\/(?!svg))/;

/** Answers a GET or HEAD for a file, with conditional requests and one byte range. */
export async function fileResponse(request: Request, file: ServedFile): Promise<Response> {
  const etag = `"${file.size.toString(36)}-${file.modified.getTime().toString(36)}"`;
  const lastModified = file.modified.toUTCString();
  const headers: Record<string, string> = {
    etag,
    'last-modified': lastModified,
    'cache-control': file.cacheControl,
    'accept-ranges': 'bytes',
    'x-content-type-options': 'nosniff',
    'cross-origin-resource-policy': 'cross-origin',
    ...(!HAS_VIEWER.test(file.mimeType) && { 'content-security-policy': SANDBOX }),
  };
  if (isFresh(request.headers, etag, lastModified)) return new Response(null, { status: 304, headers });

  const range = wantedRange(request.headers, file.size, [etag, lastModified]);
  if (range === 'unsatisfiable') {
    return new Response(null, { status: 416, headers: { 'content-range': `bytes */${file.size}` } });
  }
  const inline = SHOWN_INLINE.test(file.mimeType);
  headers['content-type'] =
    inline || !/html|xml|script/.test(file.mimeType) ? file.mimeType : 'application/octet-stream';
  headers['content-length'] = String(range ? range.end - range.start + 1 : file.size);
  if (!inline) headers['content-disposition'] = 'attachment';
  if (range) headers['content-range'] = `bytes ${range.start}-${range.end}/${file.size}`;

  const init = { status: range ? 206 : 200, headers };
  if (request.method === 'HEAD') return new Response(null, init);
  const stream = await file.open(range);
  if (!stream) throw notFound('The file has just been removed.');
  return new Response(webStream(stream), init);
}

function isFresh(headers: Headers, etag: string, lastModified: string): boolean {
  const tags = headers.get('if-none-match');
  if (tags) return tags.split(',').some((tag) => [etag, `W/${etag}`, '*'].includes(tag.trim()));
  return Date.parse(headers.get('if-modified-since') ?? '') >= Date.parse(lastModified);
}

/** A malformed header, or one that asks for several ranges, gets the whole file. */
function wantedRange(headers: Headers, size: number, validators: string[]): ByteRange | 'unsatisfiable' | undefined {
  const header = headers.get('range');
  const condition = headers.get('if-range');
  if (!header || !/^bytes=(\d+-\d*|-\d+)$/.test(header) || (condition && !validators.includes(condition)))
    return undefined;
  const suffix = Number(/=-(\d+)/.exec(header)?.[1]);
  if (size > 0 && suffix > size) return { start: 0, end: size - 1 };
  const ranges = parseRange(size, header);
  return typeof ranges === 'number' ? 'unsatisfiable' : ranges[0];
}

/** Reads only as fast as the client takes. `Readable.toWeb` on Node.js 20 counts chunks as bytes, and reads far ahead. */
function webStream(stream: Readable): ReadableStream<Uint8Array> {
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Uint8Array, undefined>;
  return new ReadableStream({
    async pull(controller) {
      const chunk = await chunks.next();
      if (chunk.done) controller.close();
      else controller.enqueue(chunk.value);
    },
    cancel: () => void stream.destroy(),
  });
}
