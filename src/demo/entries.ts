import type { Post } from '../db/rows.js';
import type { PhpValue } from '../formats/php.js';

export interface Entry extends Partial<Post> {
  id: number;
  title: string;
  /** The month and day of its date. */
  day?: string;
  terms?: TermName[];
  meta?: Record<string, PhpValue>;
}

export const TERMS = [
  ['category', 'Notes'],
  ['category', 'Walks'],
  ['post_tag', 'Early starts'],
  ['post_tag', 'Weather'],
  ['product_cat', 'Provisions'],
  ['product_cat', 'Kit'],
  ['product_type', 'simple'],
  ['product_type', 'variable'],
  ['pa_color', 'Red'],
  ['pa_color', 'Blue'],
] as const;

type TermName = (typeof TERMS)[number][1];

const paragraph = (text: string): string => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`;
const HEATHER = `<!-- wp:image {"id":15} -->
<figure class="wp-block-image"><img src="/wp-content/uploads/2025/03/heather.jpg" alt="Heather" class="wp-image-15"/></figure>
<!-- /wp:image -->`;

const priced = (price: string): Record<string, string> => ({
  _regular_price: price,
  _price: price,
  _stock_status: 'instock',
});

const mugIn = (id: number, color: string, imageId: number, price: string): Entry => ({
  id,
  type: 'product_variation',
  parentId: 302,
  title: `Enamel mug - ${color}`,
  meta: { ...priced(price), _sku: `MUG-${color.toUpperCase()}`, attribute_pa_color: color, _thumbnail_id: imageId },
});

export const ENTRIES: readonly Entry[] = [
  // These two share their featured image, so deleting either one keeps it.
  {
    id: 101,
    title: 'The ridge before breakfast',
    day: '03-04',
    authorId: 3,
    content: paragraph(
      'Leave the car park at five, keep the wall on your left, and the sun will meet you at the cairn.',
    ),
    terms: ['Walks', 'Early starts'],
    meta: { _thumbnail_id: 11 },
  },
  {
    id: 102,
    title: 'The ridge again, in wind',
    day: '04-12',
    authorId: 3,
    content: paragraph('The same four miles took an hour longer. Bring a hat that ties on.'),
    terms: ['Walks', 'Weather'],
    meta: { _thumbnail_id: 11 },
  },
  {
    id: 103,
    title: 'A flat walk for a hot day',
    day: '06-20',
    authorId: 2,
    content: paragraph('Follow the river from the mill to the second footbridge. There is shade all the way.'),
    terms: ['Walks', 'Weather'],
    meta: { _thumbnail_id: 12 },
  },
  {
    id: 104,
    title: 'How to read a cloud',
    day: '08-28',
    authorId: 2,
    content: [paragraph('High and thin means tomorrow. Low and ragged means now.'), HEATHER].join('\n\n'),
    terms: ['Notes', 'Weather'],
    meta: { _thumbnail_id: 13 },
  },
  {
    id: 105,
    title: 'Notes for the autumn issue',
    status: 'draft',
    day: '09-30',
    authorId: 2,
    content: paragraph('Bracken, bothies, and when to turn back.'),
    terms: ['Notes'],
    meta: { _thumbnail_id: 14 },
  },
  {
    id: 201,
    type: 'page',
    title: 'About',
    content: paragraph('A made-up magazine with a shop, for trying Pressgate.'),
  },
  {
    id: 202,
    type: 'page',
    title: 'Delivery',
    parentId: 201,
    content: paragraph('Parcels go down the hill on Fridays.'),
  },
  {
    id: 301,
    type: 'product',
    title: 'Summit blend tea',
    excerpt: 'Strong enough to survive a flask.',
    terms: ['simple', 'Provisions'],
    meta: {
      ...priced('8.00'),
      _sale_price: '6.50',
      _price: '6.50',
      _sku: 'TEA-01',
      _thumbnail_id: 16,
      _product_image_gallery: '12',
    },
  },
  {
    id: 302,
    type: 'product',
    title: 'Enamel mug',
    excerpt: 'It dents, and it does not break.',
    terms: ['variable', 'Kit', 'Red', 'Blue'],
    meta: {
      _sku: 'MUG',
      _price: '12.00',
      _stock_status: 'instock',
      _thumbnail_id: 17,
      _product_attributes: {
        pa_color: { name: 'pa_color', value: '', position: 0, is_visible: 1, is_variation: 1, is_taxonomy: 1 },
      },
    },
  },
  mugIn(303, 'red', 17, '12.00'),
  mugIn(304, 'blue', 18, '14.00'),
];
