import { expireTrashJob } from '../../src/deletion/expire-trash.js';
import { comments } from '../../src/store/comments.js';
import { writeInstallation } from '../../src/store/installation.js';
import { setMeta } from '../../src/store/meta.js';
import { useSite } from '../support/site.js';
import { builderFor, codeOf, date, idsIn } from './build.js';

const site = useSite('attic');
const { post, image, remove, restore, row, inWrite, status } = builderFor(site);
const trash = (ids, login) => remove(ids, { forceDelete: false, media: 'ALL_UNUSED' }, login);
const trashedAgo = (days, picture) =>
  post(
    { status: 'trash' },
    { _thumbnail_id: picture.id, _wp_trash_meta_time: Math.floor(Date.now() / 1000 - days * 86_400) },
  );

test('trashing touches no image, and restoring brings back the slug and the comments', async () => {
  const picture = await image();
  const id = await post({ slug: 'tides' }, { _thumbnail_id: picture.id });
  const comment = await inWrite((tx) => comments.insert(tx, { postId: id, date }));
  expect(await trash([id])).toMatchObject({ trashedContent: [{ databaseId: id }], deletedMedia: [] });
  expect(await row(id)).toMatchObject({ status: 'trash', slug: 'tides__trashed', commentCount: 0 });
  expect(await status(picture)).toBe(200);

  expect((await restore([id])).data.restoreContent.nodes).toEqual([{ databaseId: id, status: 'draft', slug: 'tides' }]);
  expect((await comments.load(site.system(), comment.id)).approved).toBe('1');
  expect(codeOf(await restore([id]))).toBe('BAD_USER_INPUT');
});

test('a product’s variations follow it into the trash and out', async () => {
  const id = await post({ type: 'product' });
  const variation = await post({ type: 'product_variation', parentId: id });
  expect(idsIn((await trash([id])).trashedContent)).toEqual([id, variation]);
  expect(codeOf(await restore([id], {}, 'author1'))).toBe('FORBIDDEN');
  expect((await restore([id], { toPreviousStatus: true })).errors).toBeUndefined();
  expect([(await row(id)).status, (await row(variation)).status]).toEqual(['publish', 'publish']);
});

test('emptying the trash takes only what the viewer may delete', async () => {
  const query = /* GraphQL */ `
    mutation EmptyTheTrash($dryRun: Boolean) {
      emptyTrash(input: { dryRun: $dryRun }) {
        remaining
        deletedContent {
          databaseId
        }
        deletedMedia {
          databaseId
        }
      }
    }
  `;
  const picture = await image({ authorId: 2 });
  const own = [
    await post({ authorId: 2 }, { _thumbnail_id: picture.id }),
    await post({ authorId: 2, content: picture.tag }),
  ];
  const other = await post();
  await trash([...own, other]);
  const preview = await site.data(query, { dryRun: true }, 'author1');
  const { emptyTrash } = await site.data(query, {}, 'author1');
  expect(emptyTrash).toEqual(preview.emptyTrash);
  expect([idsIn(emptyTrash.deletedContent), idsIn(emptyTrash.deletedMedia), emptyTrash.remaining]).toEqual([
    own,
    [picture.id],
    0,
  ]);
  expect(await row(other)).toBeDefined();
});

test('the trash expires after 30 days, with its images', async () => {
  const [old, young] = [await image(), await image()];
  const ids = [await trashedAgo(31, old), await trashedAgo(29, young)];
  await expireTrashJob.run(site.system());
  expect([await row(ids[0]), await status(old)]).toEqual([undefined, 404]);
  expect([(await row(ids[1])).status, await status(young)]).toEqual(['trash', 200]);
});

test('a trashed comment expires too', async () => {
  const postId = await post();
  const { id } = await inWrite(async (tx) => {
    const comment = await comments.insert(tx, { postId, date, approved: 'trash' });
    await setMeta(tx, 'comment', comment.id, { _wp_trash_meta_time: '1000' });
    return comment;
  });
  await expireTrashJob.run(site.system());
  expect(await comments.load(site.system(), id)).toBeUndefined();
});

test('after an import from an export file, deletions warn and expiry keeps the images', async () => {
  expect((await remove([await post()])).warnings).toEqual([]);
  await writeInstallation(site.sql, 'import', { source: 'wxr' });
  expect((await remove([await post()])).warnings).toEqual([expect.stringContaining('no options or widgets')]);
  const picture = await image();
  const id = await trashedAgo(31, picture);
  await expireTrashJob.run(site.system());
  expect([await row(id), await status(picture)]).toEqual([undefined, 200]);
});
