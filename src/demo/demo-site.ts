import { encodeStored, type PhpValue } from '../formats/php.js';
import { slugify } from '../formats/slug.js';
import type { SiteRows } from '../import/import-rows.js';
import { CAPABILITIES_KEY } from '../site/roles.js';
import { ENTRIES, TERMS, type Entry } from './entries.js';
import { fileOf, PICTURES } from './pictures.js';

export const DEMO_ADMINISTRATOR = 'admin';

/** None has a password. */
const USERS = [
  { id: 1, login: DEMO_ADMINISTRATOR, displayName: 'Site owner', role: 'administrator' },
  { id: 2, login: 'editor', displayName: 'The editor', role: 'editor' },
  { id: 3, login: 'author', displayName: 'Staff writer', role: 'author' },
];

const ATTACHMENTS = PICTURES.map((picture): Entry => ({
  id: picture.id,
  type: 'attachment',
  status: 'inherit',
  title: picture.title,
  slug: picture.name,
  mimeType: 'image/jpeg',
  meta: { _wp_attached_file: fileOf(picture), _wp_attachment_image_alt: picture.title },
}));

const metaRows = (
  ownerId: number,
  meta: Record<string, PhpValue> = {},
): { ownerId: number; key: string; value: string }[] =>
  Object.entries(meta).map(([key, value]) => ({ ownerId, key, value: encodeStored(value) }));

export function demoSite(): SiteRows {
  const entries = [...ATTACHMENTS, ...ENTRIES];
  const terms = TERMS.map(([taxonomy, name], index) => ({ id: index + 1, taxonomy, name, slug: slugify(name) }));
  const comment = { id: 1, postId: 101, date: '2025-03-05 08:30:00', dateGmt: '2025-03-05 08:30:00' };
  return {
    options: {
      blogname: 'The Hill Almanac',
      blogdescription: 'Short walks and strong tea',
      permalink_structure: '/%year%/%monthnum%/%postname%/',
      woocommerce_currency: 'GBP',
    },
    users: USERS.map(({ role, ...user }) => ({
      ...user,
      slug: user.login,
      email: `${user.login}@demo.example`,
      registered: '2025-03-01 09:00:00',
    })),
    userMeta: USERS.flatMap(({ id, role }) => metaRows(id, { [CAPABILITIES_KEY]: { [role]: true } })),
    productAttributes: [{ id: 1, name: 'color', label: 'Color' }],
    terms,
    posts: entries.map(({ meta, terms: names, day = '03-01', ...post }) => {
      const date = `2025-${day} 09:00:00`;
      return { type: 'post', status: 'publish', authorId: 1, slug: slugify(post.title), date, dateGmt: date, ...post };
    }),
    postMeta: entries.flatMap(({ id, meta }) => metaRows(id, meta)),
    postTerms: entries.flatMap(({ id, terms: names = [] }) =>
      terms.filter(({ name }) => names.includes(name)).map((term) => ({ postId: id, termId: term.id })),
    ),
    comments: [{ ...comment, authorName: 'A reader', content: 'Went on Sunday. Worth the alarm clock.' }],
  };
}
