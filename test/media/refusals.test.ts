import { randomBytes, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';
import { mediaJobs } from '../../src/media/jobs.js';
import { eventually } from '../support/command.js';
import { useSite } from '../support/site.js';
import { plain, traces, tryUpload, uploadForm } from './images.js';

const site = useSite('harbor', { config: { media: { maxUploadMegabytes: 2, maxMegapixels: 1 } } });
const noise = (side, format) =>
  sharp(randomBytes(side * side * 3), { raw: { width: side, height: side, channels: 3 } })
    .toFormat(format, { effort: 1 })
    .toBuffer();
const cut = async (bytes) => (await bytes).subarray(0, (await bytes).length * 0.6);

let before;
beforeEach(async () => void (before = await traces(site)));
const expectNothingLeft = async () => expect(await traces(site)).toEqual(before);

test.each([
  ['an empty file', () => '', /is empty/],
  [
    'an SVG named as a PNG',
    () => '<svg xmlns="http://www.w3.org/2000/svg"><script>1</script></svg>',
    /SVG, HTML and scripts/,
  ],
  ['HTML', () => '<!doctype html><p>hello', /SVG, HTML and scripts/],
  ['a PHP script', () => '<?php echo 1;', /SVG, HTML and scripts/],
  ['a TIFF', () => plain(9, 9).tiff().toBuffer(), /is image\/tiff/],
  ...['jpeg', 'png', 'gif', 'webp', 'avif'].map((format) => [
    `a truncated ${format}`,
    () => cut(noise(400, format)),
    /truncated/,
  ]),
  ['a truncated image too small for any size', () => cut(noise(60, 'jpeg')), /truncated/],
  ['a truncated HEIC', () => fs.readFileSync(new URL('quarters.heic', import.meta.url)).subarray(0, -200), /truncated/],
  ['a truncated PDF', () => '%PDF-1.4\n1 0 obj\n<< /Type /Cat', /is truncated\./],
  ['too many pixels', () => plain(1100, 1000).png().toBuffer(), /1100×1000 pixels, over the limit of 1 megapixels/],
  ['too many bytes', () => Buffer.alloc(2 * 2 ** 20 + 1), /limit of 2 MB/],
])('%s is refused with its cause, and nothing is left', async (_what, content, cause) => {
  const { error } = await tryUpload(site, await content(), 'picture.png');
  expect(error.message).toMatch(cause);
  expect(error.message).not.toContain(site.dataDir);
  expect(error.code).toMatch(/BAD_USER_INPUT|LIMIT_EXCEEDED/);
  await expectNothingLeft();
});

test('someone who may not upload is refused', async () => {
  expect((await tryUpload(site, await noise(9, 'png'), 'a.png', {}, 'contributor1')).error.code).toBe('FORBIDDEN');
  await expectNothingLeft();
});

test('files that were stored for a write that then fails are removed', async () => {
  expect((await tryUpload(site, await noise(400, 'jpeg'), 'a.jpg', { parentId: 987654 })).error.message).toMatch(
    /987654/,
  );
  await expectNothingLeft();
});

test('JSON cannot pass for a file', async () => {
  const query = /* GraphQL */ `
    mutation UploadFromJson($file: File!) {
      uploadMediaItem(input: { file: $file }) {
        clientMutationId
      }
    }
  `;
  const { errors } = await site.graphql(query, { file: { name: 'a.png', path: site.env.PRESSGATE_CONFIG } }, 'admin');
  expect(errors[0].message).toMatch(/multipart form/);
});

test.each([
  ['operations', 'not json', /"operations"/],
  ['map', '{"7":["variables.input.file"]}', /no such file/],
  ['map', '{"0":["variables.__proto__.file"]}', /no null variable/],
])('a form whose %s is %s is refused', async (field, value, cause) => {
  const body = uploadForm(await noise(9, 'png'), 'a.png');
  body.set(field, value);
  const { errors } = await (await site.fetch('/graphql', { method: 'POST', body }, 'admin')).json();
  expect(errors[0].message).toMatch(cause);
  await expectNothingLeft();
});

test('the sweep removes what a dead process left, and spares an upload in flight', async () => {
  const { storage } = site.app.services;
  for (const [key, age] of [
    ['2020/01/dead.png', '2 hours'],
    ['2020/01/live.png', '1 minute'],
  ]) {
    await storage.put(key, Buffer.from('x'));
    await site.sql`insert into file_claims values (${randomUUID()}, ${key}, '', now() - ${age}::text::interval)`;
  }
  const receipt = path.join(site.dataDir, 'incoming', 'old');
  fs.mkdirSync(path.dirname(receipt), { recursive: true });
  fs.writeFileSync(receipt, 'x');
  fs.utimesSync(receipt, 0, 0);
  await mediaJobs[0].run(site.system(), undefined);
  expect(await traces(site)).toEqual({ ...before, claims: 1, stored: [...before.stored, '2020/01/live.png'].sort() });
});

describe('over a real connection', () => {
  let send;
  beforeAll(async () => {
    const [{ url }, token] = [await site.serve(), await site.token('admin')];
    send = (body, headers = {}, signal = undefined) =>
      fetch(`${url}/graphql`, {
        method: 'POST',
        body,
        duplex: 'half',
        signal,
        headers: { ...headers, authorization: `Bearer ${token}` },
      });
  });
  const TYPE = { 'content-type': 'multipart/form-data; boundary=b' };
  const OPENING = Buffer.from('--b\r\ncontent-disposition: form-data; name="0"; filename="a.png"\r\n\r\n');
  const streamOf = (chunks, ends = true) =>
    new ReadableStream({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(chunk);
        if (ends) controller.close();
      },
    });

  test('a client that sends too much still gets the reason, whether or not it gave the length', async () => {
    const tooMuch = Buffer.alloc(8 * 2 ** 20);
    for (const response of [await send(uploadForm(tooMuch, 'a.png')), await send(streamOf([OPENING, tooMuch]), TYPE)]) {
      expect([response.status, (await response.json()).errors[0].message]).toEqual([
        413,
        expect.stringMatching(/limit of 2 MB/),
      ]);
    }
    await expectNothingLeft();
  });

  test('a form that ends early is refused', async () => {
    const response = await send(streamOf([OPENING, Buffer.alloc(1000)]), TYPE);
    expect((await response.json()).errors[0].message).toMatch(/truncated or malformed/);
    await expectNothingLeft();
  });

  test('a client that hangs up leaves nothing', async () => {
    const hangUp = new AbortController();
    const sending = send(streamOf([OPENING, Buffer.alloc(100_000)], false), TYPE, hangUp.signal).catch(() => 'aborted');
    await eventually(async () => (await traces(site)).incoming.length === 1);
    hangUp.abort();
    expect(await sending).toBe('aborted');
    await eventually(async () => (await traces(site)).incoming.length === 0);
  });
});
