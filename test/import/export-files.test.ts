import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { encodeStored } from '../../src/formats/php.js';
import { inferStructure } from '../../src/import/wxr/infer-permalinks.js';
import {
  cdata,
  contentOf,
  element,
  fileOf,
  folderOf,
  HARBOR,
  importPaths,
  importText,
  item,
  optionsOf,
  postMeta,
  titlesOf,
  useEmptySite,
  wipe,
  wxrOf,
} from './samples.js';
import { zipOf } from './zip.js';

const site = useEmptySite();
const SERIALIZED = encodeStored({ note: 'café\r\nsecond', other: 'one\ntwo' });
const CONTENT = 'Café C:\\new\\\\table\nif (a[b[0]]> 1)';
const FIRST = item(
  1,
  { title: 'Fish &amp; chips', 'content:encoded': cdata(CONTENT.replace(']]>', ']]]]><![CDATA[>')) },
  postMeta('layout', SERIALIZED),
);
const SECOND = item(2, { 'wp:post_parent': 1 });
const CLEAN = wxrOf([FIRST, SECOND]);
const HTML_NOTICE = '<br />\n<b>Deprecated</b>:  strlen(): Passing null in <b>/a.php</b> on line <b>3</b><br />\n';
const TEXT_NOTICE = '\nWarning: Undefined index in /a.php on line 3\n';
const latin1 = (text) => Buffer.from(text, 'latin1');

describe('a damaged export file', () => {
  let clean;
  beforeAll(async () => {
    await importText(site, CLEAN);
    clean = await contentOf(site);
  });

  test('has a clean form that keeps backslashes, split CDATA and the line ends in serialized values', () => {
    expect(clean.posts[0]).toMatchObject({ title: 'Fish & chips', content: CONTENT });
    expect(clean.post_meta).toEqual([{ ownerId: 1, key: 'layout', value: SERIALIZED }]);
  });

  test.each([
    [
      'control characters and NUL',
      CLEAN.replace('Café', 'C\x0Ba\0f\x1Bé').replace('second', 'sec\x08ond').replace('chips', 'chi&#11;ps'),
    ],
    ['bytes that are not UTF-8', latin1(CLEAN)],
    ['a byte-order mark and blank lines', `\uFEFF\n\n  ${CLEAN}\n\n`],
    [
      'PHP notices around and inside it',
      `<br />\n<b>Notice</b>: a < b<br>\n${CLEAN.replace('<item>', '<br>\n<b>Warning</b>: x<item>')}<p>Deprecated: y`,
    ],
    [
      'a database error in HTML before it',
      `<div id="error"><code>\nINSERT INTO wp_log\nSET a = 1</code></div>${CLEAN}`,
    ],
    [
      'a database error in plain text before it',
      `WordPress database error for query\nINSERT INTO wp_log VALUES (1)\n${CLEAN}`,
    ],
    ['thousands of notices before it', HTML_NOTICE.repeat(3000) + CLEAN],
    ['thousands of stack traces before it', `${TEXT_NOTICE}#0 /a.php(3): f()\n`.repeat(3000) + CLEAN],
    ['a comment that a notice opens before it', `Warning: "<!--" in /a.php\n${CLEAN}`],
    ['the same, and no declaration', `Warning: "<!--" in /a.php\n${CLEAN.replace(/.*\n/, '')}`],
    ['a comment that a notice opens after it', `${CLEAN}Warning: "<!--" in /a.php\n`],
    [
      'notices in HTML inside its fields',
      CLEAN.replace(/<(?:title|wp:post_id|wp:meta_value)>/g, `$&${HTML_NOTICE.repeat(2)}`),
    ],
    [
      'notices in plain text before its CDATA',
      CLEAN.replace(/<(?:content:encoded|wp:meta_value)>/g, `$&${TEXT_NOTICE}`),
    ],
    ['UTF-32', iconv.encode(CLEAN.replace('UTF-8', 'UTF-32'), 'utf-32')],
    ['big-endian UTF-32 without a byte-order mark', iconv.encode(CLEAN.replace('UTF-8', 'UTF-32'), 'utf-32be')],
    ['a declared encoding', latin1(CLEAN.replace('UTF-8', 'ISO-8859-1'))],
    ['a wrongly declared encoding', CLEAN.replace('UTF-8', 'ISO-8859-1')],
    ['UTF-16', iconv.encode(CLEAN.replace('UTF-8', 'UTF-16'), 'utf-16')],
    ['Windows line ends', CLEAN.replace(/\r?\n/g, '\r\n')],
    ['line ends converted twice', CLEAN.replaceAll('\n', '\r\n')],
    ['carriage returns lost from serialized values', CLEAN.replaceAll('\r', '')],
    [
      'white space around CDATA',
      CLEAN.replace(/(?<=(?:encoded|value)>)<!/g, '\n\t <!').replaceAll(']]></', ']]>\n </'),
    ],
    ['CDATA that was not split', CLEAN.replace(']]]]><![CDATA[>', ']]>')],
    ['a bare ampersand', CLEAN.replace('&amp;', '&')],
    ['another namespace prefix', CLEAN.replaceAll('wp:', 'ns1:').replace('xmlns:wp', 'xmlns:ns1')],
    ['a child before its parent', wxrOf([SECOND, FIRST])],
    ['an item that comes twice', wxrOf([FIRST, SECOND, FIRST])],
    ['version 1.0', wxrOf([FIRST, SECOND], { version: '1.0' })],
    ['version 1.1', wxrOf([FIRST, SECOND], { version: '1.1' })],
    ['two documents in one file', wxrOf(FIRST) + wxrOf(SECOND)],
    ['gzip', gzipSync(CLEAN)],
    [
      'a zip of its parts',
      zipOf({ 'export/1.xml': wxrOf(FIRST), 'export/2.xml': wxrOf(SECOND), '__MACOSX/._1.xml': 'x' }),
    ],
  ])('with %s gives the same site', async (_, content) => {
    await importText(site, content);
    expect(await contentOf(site)).toEqual(clean);
  });

  test('split over a folder of files gives the same site', async () => {
    await importPaths(site, [
      folderOf({ 'a.xml': wxrOf(SECOND), 'b.xml.gz': gzipSync(wxrOf(FIRST)), 'notes.txt': '' }),
    ]);
    expect(await contentOf(site)).toEqual(clean);
  });

  test.each([
    ['was cut short', CLEAN.slice(0, -30), /line \d+: the file ends before <\/rss>/],
    [
      'PHP broke off',
      `${CLEAN.slice(0, -18)}<b>Fatal error</b>: Allowed memory size exhausted`,
      /cut short by PHP.*Allowed memory size/,
    ],
    ['is a cut gzip', gzipSync(CLEAN).subarray(0, 200), /damaged or was cut short/],
    ['is a cut zip', zipOf({ 'a.xml': CLEAN }).subarray(0, 200), /damaged or was cut short/],
    [
      'is an error page',
      '<!DOCTYPE html><html><title>504 Gateway Time-out</title></html>',
      /is a web page \("504 Gateway Time-out"\)/,
    ],
    ['is a feed', '<rss version="2.0"><channel><item><title>A</title></item></channel></rss>', /an RSS feed/],
    ['is empty', '', /is empty/],
    ['lost a closing tag', CLEAN.replace('chips</title>', 'chips'), /line 8: <title> is never closed/],
    ['lost the end of an item', CLEAN.replace('</item>', ''), /the <item> of line 7 is never closed/],
    ['has a word for an ID', wxrOf(item('seven')), /line 7: <wp:post_id> of this <item> is "seven"/],
    ['mixes two sites', CLEAN + wxrOf(item(3), { home: 'https://other.example' }), /one site at a time/],
  ])('that %s is refused, and nothing is imported', async (_, content, message) => {
    await expect(importText(site, content)).rejects.toThrow(message);
    expect(await titlesOf(site)).toEqual({});
  });
});

test('Shift JIS is read even where half a character looks like markup', async () => {
  await importText(
    site,
    iconv.encode(wxrOf(item(1, { title: cdata('ゾ]>表') }), { encoding: 'Shift_JIS' }), 'shift_jis'),
  );
  expect(await titlesOf(site)).toEqual({ 1: 'ゾ]>表' });
});

test('a declared encoding is found behind any number of notices', async () => {
  const file = HTML_NOTICE.repeat(3000) + wxrOf(item(1, { title: 'Гавань' }), { encoding: 'windows-1251' });
  await importText(site, iconv.encode(file, 'windows-1251'));
  expect(await titlesOf(site)).toEqual({ 1: 'Гавань' });
});

test('a post that quotes a PHP notice keeps it', async () => {
  const titles = [cdata(HTML_NOTICE), HTML_NOTICE.replaceAll('<', '&lt;'), TEXT_NOTICE];
  await importText(site, wxrOf(titles.map((title, index) => item(index + 1, { title }))));
  expect(await titlesOf(site)).toEqual({ 1: HTML_NOTICE, 2: HTML_NOTICE, 3: TEXT_NOTICE.trim() });
});

test('entities are never taken from outside the file, and never multiply', async () => {
  const doctype = `<!DOCTYPE rss [<!ENTITY out SYSTEM "file://${fileOf('private')}"><!ENTITY a "x"><!ENTITY b "&a;&a;">]>`;
  await importText(site, wxrOf(item(1, { title: '&out; &a; &b; &eacute;' })).replace('<rss', `${doctype}<rss`));
  expect(await titlesOf(site)).toEqual({ 1: '&out; x &a;&a; é' });
});

test('zero, missing and impossible dates are worked out from the others', async () => {
  const zero = '0000-00-00 00:00:00';
  const dates = (local, utc) => ({ 'wp:post_date': local, 'wp:post_date_gmt': utc });
  await importText(
    site,
    wxrOf([
      item(1),
      item(2, dates('2023-02-30 10:00:00', zero)),
      item(3, dates(zero, '2023-01-01 08:00:00')),
      item(4, { ...dates(), pubDate: 'Mon, 02 Jan 2023 08:00:00 +0000' }),
      item(5, { ...dates('2023-01-03 10:00:00', zero), 'wp:status': 'draft' }),
      item(6, dates()),
    ]),
  );
  expect([...(await site.sql`select date, date_gmt from posts where id > 1 order by id`.values())]).toEqual([
    ['2023-03-02 10:00:00', '2023-03-02 08:00:00'],
    ['2023-01-01 10:00:00', '2023-01-01 08:00:00'],
    ['2023-01-02 10:00:00', '2023-01-02 08:00:00'],
    ['2023-01-03 10:00:00', null],
    ['1970-01-01 00:00:00', null],
  ]);
});

test('a different item with a taken ID gets a new one, with its meta and comments, and keeps it next time', async () => {
  const comment = (text) => element('wp:comment', { 'wp:comment_id': 5, 'wp:comment_content': text });
  const file = wxrOf([
    item(1, {}, comment('first')),
    item(1, { title: 'Other', guid: 'other' }, postMeta('k', 'v') + comment('second')),
  ]);
  await importText(site, file);
  const content = await contentOf(site);
  const { id, title } = content.posts[1];
  expect([content.posts[0].title, title]).toEqual(['Post 1', 'Other']);
  expect(content.post_meta).toEqual([{ ownerId: id, key: 'k', value: 'v' }]);
  expect(content.comments.map((row) => [row.postId, row.content])).toEqual([
    [1, 'first'],
    [id, 'second'],
  ]);
  expect((await importText(site, file)).changes).toEqual({});
});

test('of two versions of one item, the later is kept', async () => {
  const version = (title, day) =>
    item(1, { title, 'wp:post_modified': `2024-06-0${day} 10:00:00` }, postMeta('k', title));
  await importText(site, wxrOf([version('Old', 1), version('New', 3), version('Middle', 2)]));
  expect(await contentOf(site)).toMatchObject({ posts: [{ title: 'New' }], post_meta: [{ value: 'New' }] });
});

test('undeclared authors, terms and types are made, and a child term may come before its parent', async () => {
  const category = (id, slug, parent) =>
    element('wp:category', { 'wp:term_id': id, 'wp:category_nicename': slug, 'wp:category_parent': parent });
  const terms =
    '<category domain="cuisine" nicename="thai">Thai</category><category domain="category" nicename="boats"/>';
  const tag = element('wp:tag', { 'wp:term_id': 3, 'wp:tag_slug': 'sea' });
  const recipe = item(1, { 'dc:creator': 'Ann.Lee', 'wp:post_type': 'recipes' }, terms);
  const report = await importText(site, wxrOf([recipe, category(4, 'boats', 'sea'), category(3, 'sea', ''), tag]));

  const content = await contentOf(site);
  expect(content.users).toMatchObject([
    { id: content.posts[0].authorId, login: 'Ann.Lee', slug: 'ann-lee', passwordHash: '' },
  ]);
  expect(content.terms.slice(0, 2)).toMatchObject([
    { id: 3, taxonomy: 'category' },
    { id: 4, parentId: 3 },
  ]);
  expect(content.terms).toHaveLength(4);
  expect(content.post_terms.map(({ termId }) => content.terms.find(({ id }) => id === termId).slug)).toEqual([
    'boats',
    'thai',
  ]);
  expect(report.undeclared).toMatchObject({
    postTypes: { recipes: { single: 'recipe', plural: 'recipes' } },
    taxonomies: { cuisine: { single: 'cuisine', plural: 'cuisines', postTypes: ['recipes'] } },
  });
});

test('an attachment without meta gets its file and type from its address', async () => {
  const url = 'https://quay.example/wp-content/uploads/sites/2/2024/05/caf%C3%A9.jpg';
  const report = await importText(site, wxrOf(item(1, { 'wp:post_type': 'attachment', 'wp:attachment_url': url })));
  expect((await contentOf(site)).posts[0].mimeType).toBe('image/jpeg');
  expect(report.missingFiles).toEqual({ count: 1, examples: ['2024/05/café.jpg'] });
});

test("the settings that an export file implies are the dump's", async () => {
  await importPaths(site, [`${HARBOR}/site.sql`]);
  const [stated, fromDump] = [await optionsOf(site), await contentOf(site)];
  await wipe(site);
  await importPaths(site, [`${HARBOR}/site.xml`]);
  const [inferred, fromExport] = [await optionsOf(site), await contentOf(site)];
  for (const name of ['home', 'blogname', 'permalink_structure', 'timezone_string', 'show_on_front', 'page_on_front'])
    expect([name, inferred[name]]).toEqual([name, stated[name]]);
  expect(inferred.sticky_posts).toBe(encodeStored([66, 84, 152]));
  expect(fromExport.post_terms).toEqual(fromDump.post_terms);
  expect(fromExport.posts).toEqual(fromDump.posts.filter(({ type }) => type !== 'revision'));
  expect(fromExport.product_attributes.map(({ label }) => label).sort()).toEqual(['Color', 'Size']);
});

test.each([
  ['/blog/2024/05/05/tide-2024/', '/%year%/%monthnum%/%day%/%postname%/'],
  ['/blog/news/tide-2024.html', '/%category%/%postname%.html'],
  ['/blog/archives/12', '/archives/%post_id%'],
  ['/blog/index.php/ann/12-tide-2024/', '/index.php/%author%/%post_id%-%postname%/'],
  ['/blog/?p=12', ''],
])('the link %s shows the permalink structure "%s"', (link, structure) => {
  const sample = { id: '12', slug: 'tide-2024', date: '2024-05-05 10:00:00', author: 'ann', categories: ['news'] };
  expect(inferStructure([{ ...sample, link: `https://quay.example${link}` }], 'https://quay.example/blog')).toBe(
    structure,
  );
});
