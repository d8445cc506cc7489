import fc from 'fast-check';
import { deleteContent } from '../../src/deletion/delete-content.js';
import { deletionDerivations } from '../../src/deletion/derivations.js';
import { restoreContent } from '../../src/deletion/restore-content.js';
import { PressgateError } from '../../src/errors.js';
import { comments } from '../../src/store/comments.js';
import { addMeta, setMeta } from '../../src/store/meta.js';
import { setOption } from '../../src/store/options.js';
import { posts } from '../../src/store/posts.js';
import { terms } from '../../src/store/terms.js';
import { users } from '../../src/store/users.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';
import { builderFor, date } from './build.js';

const site = useSite('blank');
const { post, image, inWrite } = builderFor(site);

const WRITES = {
  content: (tx, { id, text }) => posts.update(tx, id, { content: text }),
  featured: (tx, { id, imageId }) => setMeta(tx, 'post', id, { _thumbnail_id: String(imageId) }),
  unfeature: (tx, { id }) => setMeta(tx, 'post', id, { _thumbnail_id: null }),
  field: (tx, { id, text }) => addMeta(tx, 'post', id, 'hero', text),
  option: (tx, { text }) => setOption(tx, 'footer', text || null),
  comment: (tx, { id, text }) => comments.insert(tx, { postId: id, date, content: text }),
  term: (tx, { text }) => terms.update(tx, 1, { description: text }),
  termImage: (tx, { imageId }) => setMeta(tx, 'term', 1, { thumbnail_id: String(imageId) }),
  avatar: (tx, { text }) => setMeta(tx, 'user', 1, { avatar: text }),
  move: (tx, { imageId, id }) => setMeta(tx, 'post', imageId, { _wp_attached_file: `2025/02/moved${id}.png` }),
  trash: (tx, { id }) => deleteContent(tx, [id]),
  untrash: (tx, { id }) => restoreContent(tx, [id]),
  destroy: (tx, { id }) => deleteContent(tx, [id], { force: true, media: 'ALL_UNUSED' }),
  deleteImage: (tx, { imageId }) => deleteContent(tx, [imageId], { force: true, ignoreUses: true }),
  restoreImage: (tx, { imageId }) => restoreContent(tx, [imageId]),
};

const indexOf = async (sql) => [
  ...(await sql`select r::text from media_references r order by 1`),
  ...(await sql`select f::text from attachment_files f order by 1`),
];

test('after any sequence of writes the index equals a fresh scan', async () => {
  await inWrite(async (tx) => {
    await terms.insert(tx, { id: 1, taxonomy: 'category', name: 'Tides', slug: 'tides' });
    await users.insert(tx, { id: 1, login: 'ann', slug: 'ann' });
  });
  const step = fc.tuple(fc.constantFrom(...Object.keys(WRITES)), fc.nat(1), fc.nat(1), fc.nat(3));
  const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 14 }), async (steps) => {
    const [ids, images] = [
      [await post(), await post()],
      [await image(), await image()],
    ];
    for (const [name, which, picture, form] of steps) {
      const { id: imageId, tag } = images[picture];
      const text = ['', tag, `[gallery ids="${imageId}"]`, String(imageId)][form];
      await inWrite((tx) => WRITES[name](tx, { id: ids[which], imageId, text })).catch((error) => {
        if (!(error instanceof PressgateError)) throw error;
      });
    }
    async function fresh(tx) {
      for (const derivation of deletionDerivations) await derivation.rebuild(tx);
      return indexOf(tx.sql);
    }
    expect(await indexOf(site.sql)).toEqual(await write(site.system(), fresh, { dryRun: true }));
  });
  await fc.assert(property, { seed: 4, numRuns: 25 });
  expect((await site.sql`select distinct holder_kind from media_references`).length).toBeGreaterThan(2);
}, 120_000);
