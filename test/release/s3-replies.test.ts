// Replies that Amazon's S3 gives and the S3 server of the other tests never does.
import { once } from 'node:events';
import http from 'node:http';
import { createS3Storage } from '../../src/storage/s3-storage.js';

let replies, asked, storage;
const server = http.createServer((request, response) => {
  const { status = 200, headers, body } = replies.shift();
  asked.push(request.url);
  request.resume().on('end', () => response.writeHead(status, headers).end(body));
});
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/bucket`;
  storage = createS3Storage({ url, prefix: '', region: 'us-east-1', accessKeyId: 'id', secretAccessKey: 'key' });
});
beforeEach(() => void (asked = []));
afterAll(() => void server.close());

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
  expect(asked.at(-1)).toMatch(/marker=m$/);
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
