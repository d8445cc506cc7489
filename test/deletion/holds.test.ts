import { setOption } from '../../src/store/options.js';
import { useSite } from '../support/site.js';
import { builderFor, codeOf, idsIn } from './build.js';

const site = useSite('attic');
const { post, image, remove, tryDelete, restore, inWrite } = builderFor(site);

const USED_BY = /* GraphQL */ `
  query UsedBy($id: ID!) {
    mediaItem(id: $id, idType: DATABASE_ID) {
      usedBy {
        hiddenCount
        uses {
          holderKind
          label
          field
          kind
          certainty
        }
      }
    }
  }
`;
const usedBy = async ({ id }, login) => (await site.data(USED_BY, { id }, login)).mediaItem.usedBy;

test('uses that the viewer may not see are counted, not named', async () => {
  const picture = await image();
  await post({ title: 'Open', content: picture.tag }, { secret_image: picture.id });
  await post({ title: 'Draft', status: 'draft', content: picture.tag });
  await post({ title: 'Locked', password: 'x', content: picture.tag });
  await inWrite((tx) => setOption(tx, 'footer', String(picture.id)));

  expect(await usedBy(picture)).toEqual({
    hiddenCount: 4,
    uses: [{ holderKind: 'POST', label: 'Open', field: 'content', kind: 'ADDRESS', certainty: 'CERTAIN' }],
  });
  const all = await usedBy(picture, 'admin');
  expect([all.hiddenCount, all.uses.length]).toEqual([0, 5]);
  expect(all.uses.at(-1)).toEqual({
    holderKind: 'OPTION',
    label: 'footer',
    field: 'footer',
    kind: 'ID',
    certainty: 'POSSIBLE',
  });
});

test('another service holds an image until it releases it', async () => {
  const register = /* GraphQL */ `
    mutation RegisterUse($id: ID!) {
      registerMediaUse(input: { id: $id, service: "mail", reference: "issue/4" }) {
        mediaItem {
          databaseId
        }
      }
    }
  `;
  const release = /* GraphQL */ `
    mutation ReleaseUse($id: ID!) {
      releaseMediaUse(input: { id: $id, service: "mail", reference: "issue/4" }) {
        released
      }
    }
  `;
  const picture = await image();
  const { id } = picture;
  expect(codeOf(await site.graphql(register, { id }))).toBe('UNAUTHENTICATED');
  await site.data(register, { id }, 'admin');
  await site.data(register, { id }, 'admin');
  expect((await usedBy(picture, 'admin')).uses).toEqual([
    { holderKind: 'SERVICE', label: 'mail', field: 'issue/4', kind: 'DECLARED', certainty: 'CERTAIN' },
  ]);
  expect((await remove([await post({}, { _thumbnail_id: id })])).keptMedia[0].reason).toBe('IN_USE');
  expect(codeOf(await site.graphql(release, { id }, 'author1'))).toBe('FORBIDDEN');
  expect(codeOf(await tryDelete([id]))).toBe('MEDIA_IN_USE');

  expect((await site.data(release, { id }, 'admin')).releaseMediaUse.released).toBe(true);
  expect(idsIn((await remove([id])).deletedMedia)).toEqual([id]);
});

test('only someone who may edit an image can protect it, and it can still be deleted by name', async () => {
  const protect = /* GraphQL */ `
    mutation Protect($id: ID!) {
      setMediaItemProtection(input: { id: $id, isProtected: true }) {
        mediaItem {
          isProtected
        }
      }
    }
  `;
  const { id } = await image();
  expect(codeOf(await site.graphql(protect, { id }, 'author1'))).toBe('FORBIDDEN');
  expect((await site.data(protect, { id }, 'admin')).setMediaItemProtection.mediaItem.isProtected).toBe(true);
  expect((await remove([await post({}, { _thumbnail_id: id })])).keptMedia[0].reason).toBe('PROTECTED');
  expect(idsIn((await remove([id])).deletedMedia)).toEqual([id]);
});

describe('a plugin', () => {
  const removers = [];
  const filter = (name, listener) => removers.push(site.system().hooks.addFilter(name, listener));
  afterEach(() => removers.splice(0).forEach((undo) => undo()));

  test('can veto trashing and deleting', async () => {
    const id = await post();
    filter('pre_delete_post', () => 'it is under a legal hold');
    filter('pre_trash_post', () => 'it is under a legal hold');
    for (const forceDelete of [true, false]) {
      expect((await tryDelete([id], { forceDelete })).errors[0].message).toMatch(/plugin refuses.*legal hold/);
    }
  });

  test('can keep an image, or declare a use of it', async () => {
    const [vetoed, declared] = [await image(), await image()];
    filter('pre_delete_attachment', (veto, { id }) => (id === vetoed.id ? 'it is licensed' : veto));
    filter('media_uses', (uses, { id }) => (id === declared.id ? [...uses, { holder: 'slider' }] : uses));
    const done = await remove([await post({}, { _product_image_gallery: [vetoed.id, declared.id] })]);
    expect(done.keptMedia.map(({ explanation }) => explanation)).toEqual([
      'A plugin keeps it: it is licensed',
      'It is used in 1 other place.',
    ]);
  });

  test('hears of each step in order, but of none in a dry run', async () => {
    const picture = await image();
    const id = await post({}, { _thumbnail_id: picture.id });
    const heard = [];
    const names =
      'wp_trash_post trashed_post untrash_post untrashed_post before_delete_post delete_attachment deleted_post restored_attachment'.split(
        ' ',
      );
    for (const name of names)
      removers.push(site.system().hooks.addAction(name, ({ type }) => type !== 'revision' && heard.push(name)));
    filter('wp_untrash_post_status', () => 'pending');

    await remove([id], { dryRun: true });
    await remove([id], { forceDelete: false });
    expect((await restore([id])).data.restoreContent.nodes[0].status).toBe('pending');
    await remove([id]);
    await restore([picture.id]);
    expect(heard).toEqual(names.toSpliced(6, 0, 'deleted_post'));
  });
});
