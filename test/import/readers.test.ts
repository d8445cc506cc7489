import fc from 'fast-check';
import { PressgateError } from '../../src/errors.js';
import { readDump } from '../../src/formats/dump/read-dump.js';
import { withoutForbidden } from '../../src/formats/wxr/field-text.js';
import { readWxr } from '../../src/formats/wxr/read-wxr.js';
import { writeRecord } from '../../src/formats/wxr/write-wxr.js';
import { dumpOf, item, piecesOf, post, postMeta, wxrOf } from './samples.js';

const seeded = { seed: 8, numRuns: 150 };
const tricky = fc.constantFrom(
  ...`' " \\ \` ; ) ( , -- # /* */ ]]> <![CDATA[ </item> </title> & &amp; \r \n \r\n \0 é 港 ⚓`.split(' '),
  ' ',
);
const texts = fc.array(fc.string({ unit: fc.oneof(tricky, fc.constant('pad'.repeat(300))), maxLength: 12 }), {
  minLength: 1,
  maxLength: 8,
});
const sizes = fc.integer({ min: 1, max: 3000 });

async function all(batches) {
  const events = [];
  for await (const batch of batches) events.push(...batch);
  return events;
}

const dumpRows = async (bytes, size) =>
  (await all(readDump(piecesOf(bytes, size)))).filter(({ kind }) => kind === 'row');
const wxrItems = async (bytes, size) =>
  (await all(readWxr(piecesOf(bytes, size), () => undefined))).filter(({ name }) => name === 'item');

const QUOTINGS = [
  (text) =>
    `'${text
      .replace(/[\\'"]/g, '\\$&')
      .replaceAll('\n', '\\n')
      .replaceAll('\r', '\\r')
      .replaceAll('\0', '\\0')}'`,
  (text) => `'${text.replace(/[\\']/g, '$&$&')}'`,
  (text) => `_binary "${text.replace(/[\\"]/g, '\\$&')}"`,
  (text) => `0x${Buffer.from(text).toString('hex')}`,
  (text) => `UNHEX('${Buffer.from(text).toString('hex')}')`,
];

test('a dump gives back any text, however it is quoted and wherever the pieces break', () => {
  const check = async (values, quote, size) => {
    const dump = `/*!40101 SET NAMES utf8 */;\n-- rows\nINSERT INTO t VALUES\n${values.map((text) => `(1, ${quote(text)})`).join(',\n')};\n`;
    const rows = await dumpRows(Buffer.from(dump), size);
    expect(rows.map((row) => Buffer.from(row.values[1], 'latin1').toString())).toEqual(values);
  };
  return fc.assert(fc.asyncProperty(texts, fc.constantFrom(...QUOTINGS), sizes, check), seeded);
});

test('an export file gives back any text that was written, wherever the pieces break', () => {
  const check = async (values, size) => {
    const items = await wxrItems(Buffer.from(wxrOf(values.map((title) => writeRecord('item', { title })))), size);
    expect(items.map(({ fields }) => fields.title)).toEqual(values.map(withoutForbidden));
  };
  return fc.assert(fc.asyncProperty(texts, sizes, check), seeded);
});

const IDS = Array.from({ length: 30 }, (_, index) => index + 1);
const DUMP = Buffer.from(`CREATE TABLE \`a\` (\`b\` int, KEY (b));\n${dumpOf({ posts: IDS.map((id) => post(id)) })}`);
const WXR = Buffer.from(wxrOf(IDS.map((id) => item(id, {}, postMeta('size', 'a:1:{i:0;s:1:"x";}')))));

describe.each([
  ['dump', DUMP, dumpRows],
  ['export file', WXR, wxrItems],
])('a %s with random damage', (_, bytes, read) => {
  test('is read or refused with its line, in the same way for pieces of any size', () => {
    const outcome = (damaged, size) =>
      read(damaged, size).catch((error) => {
        expect(error).toBeInstanceOf(PressgateError);
        return error.details.line;
      });
    const check = async (at, gone, added, size) => {
      const damaged = Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + gone)]);
      expect(await outcome(damaged, size)).toEqual(await outcome(damaged, damaged.length));
    };
    return fc.assert(
      fc.asyncProperty(fc.nat(bytes.length), fc.nat(40), fc.oneof(tricky, fc.uint8Array()), sizes, check),
      seeded,
    );
  });
});

test('an export file that is cut anywhere is refused', () => {
  const check = (at) => expect(wxrItems(WXR.subarray(0, at), 500)).rejects.toThrow('cut short');
  return fc.assert(fc.asyncProperty(fc.nat(WXR.length - 2), check), seeded);
});
