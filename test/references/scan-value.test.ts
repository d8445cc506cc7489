import fc from 'fast-check';
import { serialize } from '../../src/formats/php.js';
import { attachmentFiles } from '../../src/references/attachment-files.js';
import { matchFile } from '../../src/references/match-file.js';
import { scanHolder } from '../../src/references/scan-holder.js';
import { scanValue } from '../../src/references/scan-value.js';
import { metaOf } from '../../src/store/meta.js';
import { ENCODINGS } from './encodings.js';
import { seeded } from '../support/seeded.js';

const FILE = '2024/05/pier.jpg';
const URL_ = `https://harbor.example/wp-content/uploads/${FILE}`;

function verdict(text, key, file = FILE) {
  const { ids, paths } = scanValue(text, key && { name: key });
  const matches = [...paths].map((path) => matchFile(path, [file], []));
  if (ids.get(4711) || matches.includes('certain')) return 'certain';
  return ids.has(4711) || matches.includes('possible') ? 'possible' : 'none';
}

test('a reference is found under any stack of encodings', () => {
  const reference = fc.constantFrom(
    `<img src="${URL_}" alt="">`,
    `.hero{background:url(${URL_})}`,
    URL_,
    '<img class="a wp-image-4711">',
    '[gallery ids="12,4711"]',
    '{"image":{"id":4711}}',
    '{"wholly_unknown":"4711"}',
    serialize({ photos: [12, 4711] }),
  );
  const stack = fc.array(fc.constantFrom(...Object.keys(ENCODINGS)), { maxLength: 7 });
  const property = fc.property(reference, stack, (inner, names) => {
    expect(
      verdict(
        names.reduce((text, name) => ENCODINGS[name](text), inner),
        'layout',
      ),
    ).not.toBe('none');
  });
  fc.assert(property, seeded(1, 2000));
});

test('no stack of encodings turns a price or a namesake into a use', () => {
  const decoy = fc.constantFrom('{"price":4711}', 'We saw 4711 gulls.', `<img src="${URL_.replace('05', '06')}">`);
  const stack = fc.array(fc.constantFrom(...Object.keys(ENCODINGS)), { maxLength: 5 });
  const property = fc.property(decoy, stack, (inner, names) => {
    expect(
      verdict(
        names.reduce((text, name) => ENCODINGS[name](text), inner),
        'layout',
      ),
    ).toBe('none');
  });
  fc.assert(property, seeded(2, 1000));
});

test('any text can be scanned, and gives only paths that can be stored', () => {
  const found = [];
  const part = fc.constantFrom(
    ...'{ } [ ] " \' \\ : ; , = < > % & a:1:{ s:3:" i:5; O:1:" %E6 \\ud800 \0 .png 2024/05/ 12'.split(' '),
  );
  const property = fc.property(
    fc.array(fc.oneof(part, fc.string({ unit: 'binary', maxLength: 3 })), { maxLength: 40 }),
    (parts) => void found.push(...scanValue(parts.join(''), { name: 'layout' }).paths),
  );
  fc.assert(property, seeded(3, 2000));
  expect(found.length).toBeGreaterThan(10);
  expect(found.filter((path) => !path.isWellFormed() || path.includes('\0'))).toEqual([]);
});

test('an escaped NUL, which PostgreSQL could not store, is no part of a path', () => {
  expect([...scanValue('/2024/05/a%00b.psd /2024/05/c.psd').paths]).toEqual(['/2024/05/c.psd']);
});

test.each([
  ['hero_image', '4711'],
  ['size_chart_image', '4711'],
  ['image_left', '4711'],
  ['image_full_width', '4711'],
  ['imageIDs', '12, 4711'],
  ['logo_for_price', 'i:4711;'],
  ['layout', '{"backgroundImage":{"desktop":{"id":4711}}}'],
  ['layout', serialize({ gallery: { 0: '4711' } })],
  [undefined, "[av_image attachment='4711']"],
  [undefined, '[vc_single_image image=4711]'],
  [undefined, '[vc_single_image image=”4711″]'],
  [undefined, '[image]4711[/image]'],
  [undefined, '[photo 4711]'],
  [undefined, '<a href="/?attachment_id=4711">'],
  [undefined, '<img data-id="4711">'],
  [undefined, `[vc_row css=".c{background-image: url(${URL_}?id=9) !important;}"]`],
  [undefined, `![Pier](${URL_} "The pier")`],
  [undefined, `<img src="/_next/image?url=${encodeURIComponent(URL_)}&w=640">`],
  [undefined, `<img src="https://cdn.example/sig/${Buffer.from(URL_).toString('base64url')}">`],
  [undefined, `<img src="https://cdn.example/w_300,q_auto/${FILE}/resize">`],
  [undefined, `写真は${URL_}です`],
  ['banner', FILE],
  ['links', JSON.stringify({ [URL_]: true })],
])('under %s, %s is a certain use', (key, text) => expect(verdict(text, key)).toBe('certain'));

test.each([
  ['anything', '4711'],
  ['views', serialize(['4711'])],
  ['price_list', '4711'],
  ['menu', '4711'],
  ['column_2', '4711'],
  ['files', serialize({ 4711: 'x', 9: 'y' })],
  ['layout', '{"type":"image","value":4711}'],
  ['layout', '{"slides":[{"w":3,"ref":4711}]}'],
  ['layout', 'rows[0][visual]=4711&rows[0][w]=3'],
  [undefined, '[fusion_imageframe image_id="4711|full"]'],
  [undefined, '[ult_img pic="id^4711|url^x|caption^null"]'],
  [undefined, '[acme items="title:Pier|image:4711"]'],
  [undefined, '<div data-x="{"visual":4711}">'],
  [undefined, URL_.replace('.jpg', '-900x600.jpg')],
  [undefined, `${URL_}.webp`],
  [undefined, URL_.replace('.jpg', '@2x.webp')],
  [undefined, 'https://cdn.example/upload/v17/pier.jpg'],
  [undefined, 'https://bucket.example/2024/05/06101010/pier.jpg'],
  ['banner', 'pier.jpg'],
])('under %s, %s is a possible use', (key, text) => expect(verdict(text, key)).toBe('possible'));

test.each([
  ['_sale_price', '4711'],
  ['image_width', '4711'],
  ['thumbnail_size_w', '4711'],
  ['post_views_count', '4711'],
  ['views', '4711'],
  ['posts_per_page', '4711'],
  ['number_of_rooms', '4711'],
  ['_customer_user', '4711'],
  ['category_id', '4711'],
  ['anything', '4711.50'],
  ['anything', '-4711'],
  ['anything', '4711px'],
  ['anything', '4711-05-06'],
  ['anything', 'Room: 4711, first floor'],
  ['layout', '{"padding":{"top":"4711","unit":"px"},"image":{"id":3,"width":4711}}'],
  ['layout', serialize({ note: 'x'.repeat(4711) })],
  [undefined, '4711'],
  [undefined, 'A footnote[4711] here'],
  [undefined, '<img width="4711" src="/a.png?w=4711"><td colspan=4711><div id="4711" style="z-index:4711">'],
  [undefined, '<!-- wp:latest-posts {"postsToShow":4711} /-->'],
  [undefined, '<a href="/2024/05/pier/4711/">'],
  [undefined, URL_.replace('.jpg', '.png')],
  [undefined, URL_.replace('pier', 'old pier')],
  [undefined, '/wp-content/themes/acme/images/pier.jpg'],
])('under %s, %s is no use', (key, text) => expect(verdict(text, key)).toBe('none'));

test.each([
  ['my pier (1).jpg', 'my%20pier%20(1).jpg'],
  ['my pier, east.jpg', 'my pier, east.jpg'],
  ['a+b.jpg', 'a+b.jpg?x=%20'],
  ['café.jpg', 'cafe%CC%81.JPG'],
  ['plan.dwg', 'plan.dwg'],
])('the file %s is known as %s', (name, written) => {
  expect(verdict(`<a href="/wp-content/uploads/2024/05/${written}">`, undefined, `2024/05/${name}`)).toBe('certain');
});

test.each([
  ['wrong string lengths', serialize({ url: 'http://old.example', pic: '4711' }).replace('old', 'much-newer')],
  ['a cut-off end', serialize({ pic: [4711, 12], more: 'text' }).slice(0, -9)],
  ['a lost start', serialize({ a: 1, pic: '4711' }).slice(8)],
  ['broken JSON', '{"a":nonsense,"b":{"pic":4711'],
  ['a million line breaks', `${'\n'.repeat(1_000_000)}{"pic":4711}`],
  ['100,000 levels', `${'[{"a":'.repeat(100_000)}{"pic":4711}`],
  ['60 layers of escapes', Array.from({ length: 60 }).reduce(encodeURIComponent, `{"pic":4711}`)],
])('a value with %s is still searched', (_, text) => expect(verdict(text, 'layout')).not.toBe('none'));

test('a field plugin’s field may hold an image under a name that sounds like a count, but not under "price"', () => {
  const values = ['score', 'price'].flatMap((key) => [
    { key, value: '4711' },
    { key: `_${key}`, value: 'field_64b7' },
  ]);
  expect(scanHolder({ texts: {}, values })).toMatchObject([{ field: 'score', targetId: 4711, certain: false }]);
});

test('a file outside the month folders is certain only directly under the uploads', () => {
  const matches = ['/uploads/', '/uploads/sites/16/', '/images/'].map((folder) =>
    matchFile(`//a.example${folder}logo.png`, ['logo.png'], []),
  );
  expect(matches).toEqual(['certain', 'certain', 'possible']);
});

test('a path that is exactly another attachment’s file is no use of its kin', () => {
  expect(matchFile('/uploads/2024/05/pier-300x200.jpg', [FILE], ['2024/05/pier-300x200.jpg'])).toBeUndefined();
});

test('an attachment’s files never lie outside its folder, nor outside the uploads', () => {
  const files = (file, metadata = {}) =>
    attachmentFiles(
      metaOf([
        { key: '_wp_attached_file', value: file },
        { key: '_wp_attachment_metadata', value: serialize(metadata) },
      ]),
    );
  expect(files(`/var/www/wp-content/uploads/${FILE}`, { sizes: { a: { file: '../../x.jpg' } } })).toEqual([
    FILE,
    '2024/05/x.jpg',
  ]);
  expect(files('../secret')).toEqual([]);
  expect(files('.renditions/5/a.jpg')).toEqual([]);
});
