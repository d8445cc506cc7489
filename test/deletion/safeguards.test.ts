import { expireTrashJob } from '../../src/deletion/expire-trash.js';
import { purgeExpiredMedia } from '../../src/deletion/undo/purge.js';
import { writeInstallation } from '../../src/store/installation.js';
import { setOption } from '../../src/store/options.js';
import { posts } from '../../src/store/posts.js';
import { useSite } from '../support/site.js';
import { builderFor, codeOf, idsIn } from './build.js';

const site = useSite('harbor');
const { post, image, remove, tryDelete, restore, row, inWrite, stored } = builderFor(site);
const CONTRIBUTOR = 7;
const LONG_AGO = { _wp_trash_meta_time: 1000 };

const removers = [];
afterEach(() => removers.splice(0).forEach((undo) => undo()));

const stillThere = async (ids) => (await Promise.all(ids.map(row))).flatMap((found) => found?.id ?? []);

describe('an image stays', () => {
  test('if a listener uses it just before the deletion', async () => {
    const picture = await image();
    const [owner, archive] = [await post({}, { _thumbnail_id: picture.id }), await post()];
    const moveToArchive = (_post, tx) => posts.update(tx, archive, { content: picture.tag });
    removers.push(site.system().hooks.addAction('before_delete_post', moveToArchive));
    expect((await remove([owner])).keptMedia).toMatchObject([{ databaseId: picture.id, reason: 'IN_USE' }]);
  });

  test('if its one lasting use comes after more uses than are listed, all of which go', async () => {
    const picture = await image();
    const fields = Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`photo_${n}`, picture.id]));
    const collage = await image({}, fields);
    await post({}, { photo: picture.id });
    const done = await remove([await post({}, { _product_image_gallery: [picture.id, collage.id] })]);
    expect([idsIn(done.deletedMedia), idsIn(done.keptMedia)]).toEqual([[collage.id], [picture.id]]);
  });

  test('by default, if only a revision featured it', async () => {
    const [former, id] = [await image(), await post()];
    await post({ type: 'revision', status: 'inherit', parentId: id }, { _thumbnail_id: former.id });
    expect((await remove([id])).keptMedia).toMatchObject([{ databaseId: former.id, reason: 'NOT_REQUESTED' }]);
  });
});

test('a document stays under ALL_UNUSED, whether the post links to it or has it attached', async () => {
  const linked = await image({ mimeType: 'application/pdf' });
  const id = await post({ content: `<a href="${linked.url}">Menu</a>` });
  const attached = await image({ mimeType: 'application/pdf', parentId: id });
  await remove([id], { media: 'ALL_UNUSED' });
  expect(await stillThere([id, linked.id, attached.id])).toEqual([linked.id, attached.id]);
});

describe('rights', () => {
  test('a contributor cannot destroy their published post once it is in the trash', async () => {
    const [published, draft] = [
      await post({ authorId: CONTRIBUTOR }),
      await post({ authorId: CONTRIBUTOR, status: 'draft' }),
    ];
    await remove([published, draft], { forceDelete: false });
    expect(codeOf(await tryDelete([published], {}, 'contributor1'))).toBe('FORBIDDEN');
    expect(idsIn((await remove([draft], {}, 'contributor1')).deletedContent)).toEqual([draft]);
  });

  test('restoring to the previous status needs the right to publish', async () => {
    const id = await post({ authorId: CONTRIBUTOR, status: 'private' });
    await remove([id], { forceDelete: false });
    expect(codeOf(await restore([id], { toPreviousStatus: true }, 'contributor1'))).toBe('FORBIDDEN');
    expect((await restore([id], {}, 'contributor1')).data.restoreContent.nodes[0].status).toBe('draft');
  });

  test.each(['page_on_front', 'page_for_posts', 'wp_page_for_privacy_policy'])(
    'only an administrator deletes the page in %s',
    async (option) => {
      const id = await post({ type: 'page' });
      await inWrite((tx) => setOption(tx, option, String(id)));
      expect(codeOf(await tryDelete([id], {}, 'editor1'))).toBe('FORBIDDEN');
      expect(idsIn((await remove([id])).deletedContent)).toEqual([id]);
    },
  );
});

describe('emptying the trash', () => {
  const EMPTY = /* GraphQL */ `
    mutation EmptyTrashOf($types: [String!]) {
      emptyTrash(input: { contentTypes: $types }) {
        warnings
        keptMedia {
          databaseId
          reason
        }
      }
    }
  `;
  const empty = async (types) => (await site.data(EMPTY, { types }, 'admin')).emptyTrash;

  test('takes only the types that were named', async () => {
    const ids = [await post({ status: 'trash' }), await post({ status: 'trash', type: 'page' })];
    await empty(['page']);
    expect(await stillThere(ids)).toEqual([ids[0]]);
  });

  test('leaves a post that a plugin keeps, and says so', async () => {
    const [held, other] = [await post({ status: 'trash' }), await post({ status: 'trash' })];
    removers.push(site.system().hooks.addFilter('pre_delete_post', (veto, { id }) => (id === held ? 'a hold' : veto)));
    expect((await empty()).warnings).toEqual([`A plugin keeps post ${held} in the trash: a hold`]);
    expect(await stillThere([held, other])).toEqual([held]);
  });

  test('leaves trashed media that is still used', async () => {
    const [used, unused] = [await image({ status: 'trash' }), await image({ status: 'trash' })];
    await post({ content: used.tag });
    expect((await empty(['attachment'])).keptMedia).toEqual([{ databaseId: used.id, reason: 'IN_USE' }]);
    expect(await stillThere([used.id, unused.id])).toEqual([used.id]);
  });
});

describe('when the time for undo is over', () => {
  async function expire({ id }) {
    await site.sql`update deleted_media set expires_at = now() where id = ${id}`;
    await purgeExpiredMedia(site.system());
    expect(await site.sql`select from deleted_media where id = ${id} and snapshot is not null`).toHaveLength(0);
  }

  test('a file stays if a living attachment has it too', async () => {
    const first = await image();
    const twin = await image({}, {}, first.name);
    await remove([first.id]);
    await expire(first);
    expect(await stored(twin)).toBe(2);
  });

  test('renditions stay if the ID is an attachment again, as after an import', async () => {
    const picture = await image();
    await remove([picture.id]);
    await image({ id: picture.id });
    const rendition = { files: [`.renditions/${picture.id}/a.webp`] };
    await site.app.services.storage.put(rendition.files[0], Buffer.from('x'));
    await expire(picture);
    expect(await stored(rendition)).toBe(1);
  });
});

test('`media prune --older-than` spares newer uploads', async () => {
  const uploaded = (days) => image({ dateGmt: new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 19) });
  const ids = [(await uploaded(8)).id, (await uploaded(6)).id];
  expect(await site.cli('media', 'prune', '--older-than', '7', '--confirm')).toMatchObject({ code: 0 });
  expect(await stillThere(ids)).toEqual([ids[1]]);
});

describe('the trash does not expire', () => {
  test('with trashDays at 0', async () => {
    const id = await post({ status: 'trash' }, LONG_AGO);
    const scope = site.system();
    await expireTrashJob.run({ ...scope, config: { ...scope.config, trashDays: 0 } });
    expect(await stillThere([id])).toEqual([id]);
  });

  test('for media, after an import from an export file', async () => {
    await writeInstallation(site.sql, 'import', { source: 'wxr' });
    const ids = [await post({ status: 'trash' }, LONG_AGO), (await image({ status: 'trash' }, LONG_AGO)).id];
    await expireTrashJob.run(site.system());
    expect(await stillThere(ids)).toEqual([ids[1]]);
  });
});
