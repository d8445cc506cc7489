import fc from 'fast-check';
import iconv from 'iconv-lite';
import { SaxesParser } from 'saxes';
import { PressgateError } from '../../src/errors.js';
import { readDump } from '../../src/formats/dump/read-dump.js';
import { withoutForbidden } from '../../src/formats/wxr/field-text.js';
import { readWxr } from '../../src/formats/wxr/read-wxr.js';
import { writeRecord } from '../../src/formats/wxr/write-wxr.js';
import { dumps, exportFiles, text, tricky } from './grammars.js';
import { item, piecesOf, wxrOf } from './samples.js';
import { seeded } from '../support/seeded.js';

const SEEDED = seeded(8, 150);
const texts = fc.array(text, { minLength: 1, maxLength: 8 });
const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 3000 })), { minLength: 1 });

async function all(batches) {
  const events = [];
  for await (const batch of batches) events.push(...batch);
  return events;
}

const dumpRows = async (bytes, size) =>
  (await all(readDump(piecesOf(bytes, size)))).filter(({ kind }) => kind === 'row');
const wxrItems = async (bytes, size) =>
  (await all(readWxr(piecesOf(bytes, size), () => undefined))).filter(({ name }) => name === 'item');

test('a dump gives back its rows, however they are written and wherever the pieces break', () => {
  const check = async ({ text, rows }, size) => {
    const found = await dumpRows(Buffer.from(text), size);
    const decoded = (value) => value && Buffer.from(value, 'latin1').toString();
    expect(found.map(({ values }) => values.slice(1).map(decoded))).toEqual(rows);
    expect(found.map(({ insert }) => insert.columns.map(({ name }) => name).join())).toEqual(rows.map(() => 'n,a,b'));
  };
  return fc.assert(fc.asyncProperty(dumps, sizes, check), SEEDED);
});

test('an export file gives back its items, however they are written and wherever the pieces break', () => {
  const plain = ({ name, fields, children }) => ({ name, fields, children: children.map(plain) });
  const check = async ({ text, items }, size) =>
    expect((await wxrItems(Buffer.from(text), size)).map(plain)).toEqual(items);
  return fc.assert(fc.asyncProperty(exportFiles, sizes, check), SEEDED);
});

test('the export files of that test mean the same to a strict XML parser', () => {
  for (const { text, items } of fc.sample(exportFiles, SEEDED)) {
    const parser = new SaxesParser({ xmlns: true });
    const titles = [];
    let content = '';
    parser.on('opentag', () => (content = ''));
    for (const kind of ['text', 'cdata']) parser.on(kind, (piece) => (content += piece));
    parser.on('closetag', ({ name }) => name === 'title' && titles.push(content));
    parser.write(text).close();
    expect(titles).toEqual(items.map(({ fields }) => fields.title));
  }
});

test('plain fields, terms and meta read as they do with a space in each tag, which takes the general way', () => {
  const value = fc.constantFrom('', 'sea', ' a\n\tb ', 'a&amp;b', 'é', 'a]b', 'a:1:{i:0;s:9:"short";}');
  const content = fc.tuple(value, fc.boolean()).map(([text, isCdata]) => (isCdata ? `<![CDATA[${text}]]>` : text));
  const part = fc.oneof(
    content.map((text) => `<title>${text}</title>`),
    content.map((text) => `<category>${text}</category>`),
    fc
      .tuple(value, content)
      .map(([slug, text]) => `<category domain="post_tag" nicename="${slug.replaceAll('"', '')}">${text}</category>`),
    fc
      .tuple(content, content)
      .map(
        ([key, text]) =>
          `<wp:postmeta>\n<wp:meta_key>${key}</wp:meta_key><wp:meta_value>${text}</wp:meta_value></wp:postmeta>`,
      ),
  );
  const read = (body) => wxrItems(Buffer.from(wxrOf([`<item>${body}</item>`])), [3000]);
  const check = async (parts) => {
    const body = parts.join('\n');
    expect(await read(body)).toEqual(await read(body.replace(/(<\w[^>]*)>/g, '$1 >')));
  };
  return fc.assert(fc.asyncProperty(fc.array(part, { minLength: 1 }), check), SEEDED);
});

test('an export file gives back any text that was written, wherever the pieces break', () => {
  const check = async (values, size) => {
    const items = await wxrItems(Buffer.from(wxrOf(values.map((title) => writeRecord('item', { title })))), size);
    expect(items.map(({ fields }) => fields.title)).toEqual(values.map(withoutForbidden));
  };
  return fc.assert(fc.asyncProperty(texts, sizes, check), SEEDED);
});

test('in a file that is in Cyrillic as it declares, a word that is also valid UTF-8 is Cyrillic too', async () => {
  const file = wxrOf([item(1, { title: 'Так' }), item(2, { title: 'Ні' })], { encoding: 'windows-1251' });
  const items = await wxrItems(iconv.encode(file, 'windows-1251'), [100]);
  expect(items.map(({ fields }) => fields.title)).toEqual(['Так', 'Ні']);
});

describe.each([
  ['a dump', dumps, dumpRows],
  ['an export file', exportFiles, wxrItems],
])('%s with random damage', (_, documents, read) => {
  const damages = fc.array(fc.tuple(fc.nat(), fc.nat(40), fc.oneof(tricky, fc.uint8Array())), { maxLength: 4 });

  test('is read or refused with its line, in the same way for pieces of any size', () => {
    const outcome = (damaged, size) =>
      read(damaged, size).catch((error) => {
        expect(error).toBeInstanceOf(PressgateError);
        return error.details.line;
      });
    const check = async ({ text }, damage, size) => {
      let bytes = Buffer.from(text);
      for (const [place, gone, added] of damage) {
        const at = place % (bytes.length + 1);
        bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + gone)]);
      }
      expect(await outcome(bytes, size)).toEqual(await outcome(bytes, [bytes.length]));
    };
    return fc.assert(fc.asyncProperty(documents, damages, sizes, check), SEEDED);
  });
});

test('an export file that is cut anywhere is refused', () => {
  const check = ({ text }, place, size) => {
    const bytes = Buffer.from(text);
    const cut = bytes.subarray(0, place % (bytes.lastIndexOf('</rss>') + '</rss>'.length));
    return expect(wxrItems(cut, size)).rejects.toThrow(/cut short/);
  };
  return fc.assert(fc.asyncProperty(exportFiles, fc.nat(), sizes, check), SEEDED);
});
