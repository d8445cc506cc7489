// Replies that Amazon's S3 gives and the S3 server of the other tests never does.
import { once } from 'node:events';
import http from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createS3Storage } from '../../src/storage/s3-storage.js';

let replies, asked, storage;
const server = http.createServer((request, response) => {
  const { status = 200, headers, body, cutAfter, early } = replies.shift();
  const seen = { url: request.url, headers: request.headers, bytes: 0 };
  asked.push(seen);
  function answer() {
    response.writeHead(status, headers);
    if (cutAfter) response.write(cutAfter, () => response.socket.end());
    else response.end(body);
  }
  if (early) answer();
  else request.on('data', (chunk) => (seen.bytes += chunk.length)).on('end', answer);
});
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/bucket`;
  storage = createS3Storage({ url, prefix: '', region: 'us-east-1', accessKeyId: 'id', secretAccessKey: 'key' });
});
beforeEach(() => void (asked = []));
afterAll(() => void server.close().closeAllConnections());

const page = (inside, more) => ({
  body: `<ListBucketResult><IsTruncated>${more}</IsTruncated>${inside}</ListBucketResult>`,
});
const object = (key) => `<Contents><Key>${key}</Key><Size>1</Size></Contents>`;
async function keys() {
  const found = [];
  for await (const { key } of storage.list()) found.push(key);
  return found;
}

test('a listing goes on past an empty page', async () => {
  replies = [page(object('a'), true), page('<NextMarker>m</NextMarker>', true), page(object('z'), false)];
  expect(await keys()).toEqual(['a', 'z']);
  expect(asked.at(-1).url).toMatch(/marker=m$/);
});

test.each([
  ['breaks off', page('', true)],
  ['is not the listing of a bucket', { body: '<html>Welcome</html>' }],
])('an answer that %s does not pass for an empty bucket', async (message, reply) => {
  replies = [reply];
  await expect(keys()).rejects.toThrow(message);
});

test('a write is tried again after RequestTimeout, though its status is 400', async () => {
  replies = [{ status: 400, body: '<Error><Code>RequestTimeout</Code></Error>' }, {}];
  await storage.put('a.txt', Buffer.from('a'));
  expect(asked).toHaveLength(2);
});

test.each([
  ['the bucket is in the region eu-west-2', { status: 301, headers: { 'x-amz-bucket-region': 'eu-west-2' } }],
  ['s3:ListBucket', { status: 403 }],
])('a refusal with no body still names its cause: %s', async (message, reply) => {
  replies = [reply];
  await expect(storage.stat('a.txt')).rejects.toThrow(message);
});

const failure = (status, code) => ({ status, body: `<?xml version="1.0"?>\n<Error><Code>${code}</Code></Error>` });
const MEGABYTE = Buffer.alloc(2 ** 20);
const source = (megabytes, size = megabytes * 2 ** 20) => ({
  size,
  open: () => Readable.from(Array(megabytes).fill(MEGABYTE)),
});

test.each([
  ['SlowDown', failure(503, 'SlowDown')],
  ['a refusal that does not wait for the body', { ...failure(500, 'InternalError'), early: true }],
  ['an error with the status 200', failure(200, 'InternalError')],
])('a streamed file is sent again, whole, after %s', async (_name, reply) => {
  replies = [reply, {}];
  await storage.put('a.mp4', source(20));
  expect([asked.length, asked[1].bytes]).toEqual([2, 20 * 2 ** 20]);
});

test('a file that is too large is refused at once, with the limit', async () => {
  replies = [failure(400, 'EntityTooLarge')];
  await expect(storage.put('a.mp4', source(1))).rejects.toThrow('5 GB');
});

test('a failure that lasts is given up on', async () => {
  replies = Array(4).fill(failure(503, 'SlowDown'));
  await expect(storage.remove('a.txt')).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  expect(replies).toEqual([]);
});

test('a page that is cut off, or is an error with the status 200, is asked for again', async () => {
  replies = [{ cutAfter: `<ListBucketResult>${object('a')}` }, failure(200, 'InternalError'), page(object('a'), false)];
  expect(await keys()).toEqual(['a']);
});

test('a listing leaves out the names that no file can have', async () => {
  replies = [page(['a/', 'a//b', 'a/../b', 'a/b&amp;c&#13;'].map(object).join(''), false)];
  expect(await keys()).toEqual(['a/b&c\r']);
});

test('a key too long for S3 is a missing file', async () => {
  const key = '港'.repeat(400);
  expect([await storage.stat(key), await storage.read(key), asked]).toEqual([undefined, undefined, []]);
});

describe('a download that breaks off', () => {
  const broken = { status: 206, headers: { etag: '"v1"', 'content-length': 6 }, cutAfter: 'har' };
  const download = async () => text(await storage.read('a.txt', { start: 10, end: 15 }));

  test('goes on from where it was, in the same version', async () => {
    replies = [broken, { status: 206, body: 'bor' }];
    expect(await download()).toBe('harbor');
    expect(asked[1].headers).toMatchObject({ range: 'bytes=13-15', 'if-match': '"v1"' });
  });

  test.each([
    ['PreconditionFailed', failure(412, 'PreconditionFailed')],
    ['removed', failure(404, 'NoSuchKey')],
    ['parts of a file', { body: 'the whole file' }],
  ])('fails if the rest cannot be had: %s', async (message, reply) => {
    replies = [broken, reply];
    await expect(download()).rejects.toThrow(message);
  });
});

// Last, since the server may see the start of such a request only after its test has ended.
test.each([
  ['grown', 2 ** 20],
  ['shrunk', 3 * 2 ** 20],
])('a file that has %s since it was measured is not stored', async (_name, size) => {
  replies = [{}, {}];
  await expect(storage.put('a.mp4', source(2, size))).rejects.toThrow('changed while it was being stored');
  expect(asked.filter(({ bytes }) => bytes === size)).toEqual([]);
});
