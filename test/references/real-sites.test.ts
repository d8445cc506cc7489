import { serialize } from '../../src/formats/php.js';
import { createForeignScan } from '../../src/deletion/foreign-tables.js';
import { familiesOf, fileFamily } from '../../src/references/file-family.js';
import { matchFile } from '../../src/references/match-file.js';
import { scanHolder } from '../../src/references/scan-holder.js';

const UPLOADS = 'https://harbor.example/wp-content/uploads';
const PIER = `${UPLOADS}/2024/05/pier.jpg`;
const json = JSON.stringify;
const base64 = (text) => Buffer.from(text).toString('base64');

/** Whether a field, or for the key `content` a post's text, would keep attachment 4711 with this file. */
function keeps(key, value, file = '2024/05/pier.jpg') {
  const holding =
    key === 'content' ? { texts: { content: value }, values: [] } : { texts: {}, values: [{ key, value }] };
  return scanHolder(holding).some(
    ({ targetId, path }) =>
      targetId === 4711 ||
      (path !== null && familiesOf(file).includes(fileFamily(path)) && matchFile(path, [file], [])),
  );
}

test.each(
  `front_view view_1 logo_alt icon_phone background_image_phone banner_sale image_second logo_dark_version photo_number_2
  image_large_size options_score _crb_slides|image|0|0|value _yoast_wpseo_opengraph-image-id z_taxonomy_image_id5
  price_per_night_icon year_in_review_image_id price_table size_guide before 画像`.split(/\s+/),
)('an ID under %s keeps its image', (key) => expect(keeps(key, '4711')).toBe(true));

test.each(
  `price_eur width_cm size_kb stock_available views_today square_feet zip_code followers preis image_size image_quality
  items_per_slide number_of_slides photo_price updated_at _upsell_ids _product_id member_id`.split(/\s+/),
)('a number under %s keeps no image', (key) => expect(keeps(key, '4711')).toBe(false));

test.each([
  ['content', '<!-- wp:acf/team {"data":{"position":4711,"_position":"field_1"}} /-->'],
  ['content', '<!-- wp:acf/hero {"data":{"field_64b7c1d2fee":4711}} /-->'],
  ['content', '<!-- wp:kadence/rowlayout {"bgImgID":4711} -->'],
  ['content', '<!-- wp:acme/image-zoom {"left":4711} /-->'],
  ['content', `[vc_raw_html]${base64(encodeURIComponent(`<img src="${PIER}">`))}[/vc_raw_html]`],
  ['content', '[gallery ids=’3,4711′]'],
  ['content', '[acme_hero 4711]'],
  ['content', '[acme]4711[/acme]'],
  ['content', '[acme ref = 4711]'],
  ['content', '[acme thing="4711:full"]'],
  ['content', '<?php echo wp_get_attachment_image( 4711, "full" ); ?>'],
  ['content', '{{ image 4711 }}'],
  ['content', '<div data-src="/wp-json/wp/v2/media/4711">'],
  ['content', PIER.replace('.jpg', '-300x200-c-default.jpg')],
  ['content', PIER.replace('.jpg', '-300x200-jpg.webp')],
  ['content', PIER.replace('.jpg', '-300&#215;200.jpg')],
  ['layout', json({ rows: [{ left: 4711 }] })],
  ['layout', json({ rows: [{ columns: [4711] }] })],
  ['layout', json({ heading: { value: 4711 } })],
  ['layout', json({ '5e1h3w': 4711 })],
  ['layout', '<item><ref>4711</ref></item>'],
  ['layout', '<image><![CDATA[4711]]></image>'],
  ['layout', 'hero:\n  ref: 4711\n'],
  ['layout', 'images:\n  - 3\n  - 4711\n'],
  ['layout', 'ids[]=3&ids[]=4711'],
  ['layout', "array('ids' => array(3, 4711))"],
  ['layout', '{3,4711}'],
  ['layout', '3:4711:9'],
  ['layout', 'media://4711'],
  ['pics', '3-4711'],
  ['images_per_color', serialize([4711, 5])],
  ['our_children', serialize([4711, 5])],
])('in %s, %s keeps its image', (key, value) => expect(keeps(key, value)).toBe(true));

test.each([
  ['content', 'The sample (n = 4711) was small.'],
  ['content', 'As shown [Smith 4711], [about 4711] and <td>4711</td><span>4711</span>'],
  ['content', `<img src="${UPLOADS}/2024/05/image-4711-300x200.png">`],
  ['content', `<a href="${UPLOADS}/2023/01/pier.jpg">pier.jpg</a>`],
  ['content', `<img src="${UPLOADS}/pier.jpg">`],
  ['content', '<a href="tel:4711">'],
  ['layout', json({ url: `${UPLOADS}/2023/01/pier.jpg`, filename: 'pier.jpg' })],
  ['layout', json({ price: { regular: 4711 }, prices: { eur: 4711 } })],
  ['layout', '.a {\n  flex: 4711;\n}'],
  ['_wp_attachment_image_alt', 'pier.jpg'],
  ['theme_mods_acme', serialize({ nav_menu_locations: { primary: 4711 } })],
  ['genre_children', 'a:1:{i:3;a:1:{i:0;i:4711;}}'],
])('in %s, %s keeps no image', (key, value) => expect(keeps(key, value)).toBe(false));

test.each([
  ['2024/05/%e5%86%99.jpg', '2024/05/%25e5%2586%2599.jpg'],
  ['2024/05/a%20b.jpg', '2024/05/a%20b.jpg'],
  ['2024/05/a b.jpg', '2024/05/a+b.jpg'],
  ['products/a b.jpg', 'products/a%20b.jpg'],
])('the file %s is kept by the address %s', (file, written) => {
  expect(keeps('content', `<img src="${UPLOADS}/${written}">`, file)).toBe(true);
});

test('a plugin’s log or index of images is no use of them, but its slides are', () => {
  const scan = createForeignScan();
  const tables = [
    'wp_yoast_indexable',
    'wp_redirection_404',
    'wp_ewwwio_images',
    'wp_mail_log',
    'wp_slides',
    'wp_catalog',
  ];
  for (const table of tables) scan.add(table, 'url', PIER);
  expect(scan.references().map(({ holderName }) => holderName)).toEqual(['wp_slides', 'wp_catalog']);
});
