import { createHash } from 'node:crypto';
import { attachment, dumpOf, importText, post, useEmptySite } from './samples.js';

const site = useEmptySite();

/** Too long for an entry of a B-tree, even when compressed. */
const LONG = createHash('shake256', { outputLength: 6000 }).digest('hex');

test.each([
  ['a SKU', [1, '_sku', LONG]],
  ['a price', [1, '_regular_price', BigInt(`0x${LONG}`).toString()]],
  ['a stock status', [1, '_stock_status', LONG]],
  ["an attachment's file", [2, '_wp_attached_file', `2024/05/${LONG}.jpg`]],
  ["a size's file", [2, '_wp_attachment_metadata', `a:1:{s:4:"file";s:${LONG.length + 4}:"${LONG}.jpg";}`]],
  ['the address of an image', [1, 'banner', `https://quay.example/wp-content/uploads/2024/05/${LONG}.jpg`]],
])('%s of many kilobytes is imported whole', async (_, [id, key, value]) => {
  const posts = [post(1, { post_type: 'product' }), attachment(2)];
  await importText(site, dumpOf({ posts, meta: [[id, key, value]] }));
  expect([...(await site.sql`select key, value from post_meta`)]).toEqual([{ key, value }]);
});

test('a key that WordPress could not have stored is refused, with its line', () =>
  expect(importText(site, dumpOf({ meta: [[1, LONG, '2']] }))).rejects.toThrow(/line 4: meta_key "\w+" is far longer/));
