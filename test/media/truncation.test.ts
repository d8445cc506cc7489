import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { refuseTruncated } from '../../src/media/upload/refuse-truncated.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'pressgate-truncation-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function check(content) {
  const file = { name: 'upload', path: path.join(folder, 'upload') };
  fs.writeFileSync(file.path, content, 'latin1');
  return refuseTruncated(file);
}

const BODY = 'x'.repeat(1000);
const big = (number) => Buffer.from(number.toString(16).padStart(8, '0'), 'hex').toString('latin1');
const little = (number) => [...big(number)].reverse().join('');
const box = (type, body) => big(body.length + 8) + type + body;
const FTYP = box('ftyp', 'mp42\0\0\0\0');
const EBML = '\x1aE\xdf\xa3\x80\x18S\x80g';
const OGG_PAGE = `OggS${'\0'.repeat(22)}\x02\xff\x2d${'x'.repeat(300)}`;

test.each([
  ['PDF', `%PDF-1.4\n${BODY}\n%%EOF\n`],
  ['PDF made for the web', `%PDF-1.4\n<</Linearized 1/L 1047>>\n%%EOF\n${BODY}\n%%EOF\n`],
  ['WAV', `RIFF${little(1004)}WAVE${BODY}`],
  ['MP4', FTYP + box('moov', '') + box('mdat', BODY)],
  ['MP4 with a 64-bit length', `${FTYP}${big(1)}mdat${big(0)}${big(1016)}${BODY}`],
  ['WebM', `${EBML}\x43\xe8${BODY}`],
  ['Ogg', OGG_PAGE.repeat(3)],
  ['MP3', `ID3\x04\0\0\0\0\0\x02ab\xff\xfb\x90\0${'\0'.repeat(32)}Info${big(3)}${big(9)}${big(1052)}${BODY}`],
])('a whole %s is taken, and a cut one is refused', async (_, content) => {
  await expect(check(content)).resolves.toBeUndefined();
  await expect(check(content.slice(0, content.length * 0.6))).rejects.toThrow(/is truncated/);
});

test.each([
  ['a WAV recorded to a pipe', `RIFF\xff\xff\xff\xffWAVE${BODY}`],
  ['a WebM recorded by a browser', `${EBML}\x01${'\xff'.repeat(7)}${BODY}`],
  ['an MP4 whose last box runs to the end', `${FTYP}${big(0)}mdat${BODY}`],
  ['an MP4 with a phone’s trailer', FTYP + box('mdat', BODY) + BODY],
  ['a PDF with padding after its end', `%PDF-1.4\n%%EOF\n${'\0'.repeat(4000)}`],
])('%s is taken', (_, content) => expect(check(content)).resolves.toBeUndefined());
