import { serialize } from '../../src/formats/php.js';
import { purgeExpiredMedia } from '../../src/deletion/undo/purge.js';
import { findPublicFile } from '../../src/media/serving/public-file.js';
import { comments } from '../../src/store/comments.js';
import { setMeta } from '../../src/store/meta.js';
import { useSite } from '../support/site.js';
import { builderFor, codeOf, date } from './build.js';

const site = useSite('attic');
const { post, image, remove, tryDelete, restore, row, meta, inWrite, stored, status } = builderFor(site);

async function expire({ id }) {
  await site.sql`update deleted_media set expires_at = now() where id = ${id}`;
  await purgeExpiredMedia(site.system());
}

test('deleted media stops being served at once, and comes back whole under its ID', async () => {
  const picture = await image({ excerpt: 'A "caption"' }, { _wp_attachment_image_alt: 'Pier' });
  const comment = await inWrite((tx) => comments.insert(tx, { postId: picture.id, date, content: 'Nice' }));
  const before = [await row(picture.id), await meta(picture.id)];
  expect(await status(picture)).toBe(200);
  await remove([picture.id]);
  await purgeExpiredMedia(site.system());
  expect([await status(picture), await stored(picture)]).toEqual([404, 2]);

  const listed = /* GraphQL */ `
    query Restorable {
      restorableMediaItems {
        databaseId
      }
    }
  `;
  expect((await site.data(listed, {}, 'admin')).restorableMediaItems).toContainEqual({ databaseId: picture.id });
  expect((await site.data(listed, {}, 'author1')).restorableMediaItems).toEqual([]);
  expect(codeOf(await restore([picture.id], {}, 'author1'))).toBe('FORBIDDEN');
  expect((await restore([picture.id])).errors).toBeUndefined();
  expect([await row(picture.id), await meta(picture.id)]).toEqual(before);
  expect(await comments.load(site.system(), comment.id)).toEqual(comment);
  expect(await status(picture)).toBe(200);
});

test('when the time for undo is over, the files and renditions go and a restore is refused', async () => {
  const picture = await image();
  const rendition = { files: [`.renditions/${picture.id}/a.webp`] };
  await site.app.services.storage.put(rendition.files[0], Buffer.from('x'));
  await remove([picture.id]);
  await expire(picture);
  expect([await stored(picture), await stored(rendition)]).toEqual([0, 0]);
  expect(codeOf(await restore([picture.id]))).toBe('NOT_FOUND');
});

test('an optimizer’s unlisted copy goes with its image, unless it is an attachment of its own', async () => {
  const picture = await image();
  const [copy, owned] = ['webp', 'avif'].map((format) => `${picture.files[0]}.${format}`);
  for (const key of [copy, owned]) await site.app.services.storage.put(key, Buffer.from('x'));
  await post({ type: 'attachment', status: 'inherit' }, { _wp_attached_file: owned });
  const served = () => Promise.all([copy, owned].map(async (key) => Boolean(await findPublicFile(site.system(), key))));
  expect(await served()).toEqual([true, true]);
  await remove([picture.id]);
  expect(await served()).toEqual([false, true]);
  await expire(picture);
  expect([await stored({ files: [copy] }), await stored({ files: [owned] })]).toEqual([0, 1]);
});

test('a file that two attachments share stays until the last one goes', async () => {
  const first = await image();
  const second = await image({}, {}, first.name);
  expect((await remove([first.id])).bytesFreed).toBe(0);
  expect(await status(first)).toBe(200);
  expect((await remove([second.id])).bytesFreed).toBe(second.bytes);
  await expire(first);
  expect(await stored(second)).toBe(2);
  await expire(second);
  expect(await stored(second)).toBe(0);
});

test('media in use is refused with its uses; ignoring them clears the pointers, and undo puts them back', async () => {
  const { id } = await image();
  const pointers = {
    _thumbnail_id: `${id}`,
    _product_image_gallery: `10,${id},150`,
    woo_variation_gallery_images: serialize([`${id}`, '10']),
  };
  const holder = await post({}, pointers);
  const changed = await post({}, { _thumbnail_id: id });
  const { errors } = await tryDelete([id]);
  expect(errors[0].extensions.code).toBe('MEDIA_IN_USE');
  expect(errors[0].extensions.uses).toContainEqual(expect.objectContaining({ holderId: holder, kind: 'FEATURED' }));

  await remove([id], { ignoreUses: true });
  expect(await meta(holder)).toEqual({
    _product_image_gallery: '10,150',
    woo_variation_gallery_images: serialize(['10']),
  });
  await inWrite((tx) => setMeta(tx, 'post', changed, { _thumbnail_id: '300' }));
  await restore([id]);
  expect([await meta(holder), await meta(changed)]).toEqual([pointers, { _thumbnail_id: '300' }]);
});

test('a new reference to deleted media is refused, but a post that already had one can still be edited', async () => {
  const update = /* GraphQL */ `
    mutation EditContent($id: ID!, $content: String) {
      updatePost(input: { id: $id, content: $content }) {
        post {
          databaseId
        }
      }
    }
  `;
  const picture = await image();
  const id = await post({ content: picture.tag });
  await remove([picture.id], { ignoreUses: true });
  expect(codeOf(await site.graphql(update, { id: await post(), content: picture.tag }, 'admin'))).toBe('CONFLICT');
  expect((await site.graphql(update, { id, content: `${picture.tag} More.` }, 'admin')).errors).toBeUndefined();
});

test('the log says who deleted what, and why', async () => {
  const query = /* GraphQL */ `
    query LatestDeletions {
      deletionLog(first: 2) {
        userLogin
        action
        contentDatabaseId
        cause
        reason
      }
    }
  `;
  const picture = await image({ authorId: 2 });
  const id = await post({ authorId: 2 }, { _thumbnail_id: picture.id });
  await remove([id], { reason: 'Duplicate' }, 'author1');
  const entry = { userLogin: 'author1', action: 'DELETED' };
  expect((await site.data(query, {}, 'admin')).deletionLog).toEqual([
    { ...entry, contentDatabaseId: picture.id, cause: 'WITH_CONTENT', reason: `Used only by post ${id}. Duplicate` },
    { ...entry, contentDatabaseId: id, cause: 'REQUESTED', reason: 'Duplicate' },
  ]);
  expect(codeOf(await site.graphql(query, {}, 'author1'))).toBe('FORBIDDEN');
});

test('a rebuild after an import never hands out an ID that undo holds', async () => {
  const { id } = await image({ id: 5_000_000 });
  await remove([id]);
  await inWrite(async (tx) => {
    for (const derivation of tx.services.derivations) await derivation.rebuild(tx);
  });
  expect(await post()).toBeGreaterThan(id);
});
