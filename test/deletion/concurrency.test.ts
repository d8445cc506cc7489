import { deleteContent } from '../../src/deletion/delete-content.js';
import { lockUndo } from '../../src/deletion/undo/purge.js';
import { setMeta } from '../../src/store/meta.js';
import { setOption } from '../../src/store/options.js';
import { posts } from '../../src/store/posts.js';
import { eventually } from '../support/command.js';
import { useSite } from '../support/site.js';
import { builderFor, idsIn } from './build.js';

const site = useSite('attic', { env: { PRESSGATE_UNDO_DAYS: '0' } });
const { post, image, remove, row, inWrite, stored } = builderFor(site);

const someoneWaits = () =>
  eventually(
    async () =>
      (await site.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`)
        .length > 0,
  );

/** Does `first` in a transaction that commits only once `second` is waiting for it. Resolves to how `second` ends. */
async function overlap(first, second) {
  let later;
  await inWrite(async (tx) => {
    await first(tx);
    await tx.derive();
    later = second().catch((error) => error);
    await someoneWaits();
  });
  return later;
}

const WAYS = {
  'a featured image': (tx, id, picture) => setMeta(tx, 'post', id, { _thumbnail_id: String(picture.id) }),
  'an address': (tx, id, picture) => posts.update(tx, id, { content: picture.tag }),
  'a bare file name': (tx, id, picture) => setMeta(tx, 'post', id, { banner: `${picture.name}.png` }),
  'a possible use in an option': (tx, id, picture) => setOption(tx, `footer_${id}`, String(picture.id)),
};

test('deleting the last two users of an image at once removes it exactly once', async () => {
  for (let round = 0; round < 10; round++) {
    const { id } = await image();
    const users = [await post({}, { _thumbnail_id: id }), await post({}, { _thumbnail_id: id })];
    const outcomes = await Promise.all(users.map((user) => remove([user])));
    expect(outcomes.flatMap(({ deletedMedia }) => idsIn(deletedMedia))).toEqual([id]);
    expect(await site.sql`select from deletion_log where post_id = ${id}`).toHaveLength(1);
  }
});

describe.each(Object.entries(WAYS))('a write that adds %s', (_, addUse) => {
  async function scene() {
    const picture = await image();
    return { picture, owner: await post({}, { _thumbnail_id: picture.id }), other: await post() };
  }

  test('keeps the image if it is first', async () => {
    const { picture, owner, other } = await scene();
    const outcome = await overlap(
      (tx) => addUse(tx, other, picture),
      () => remove([owner]),
    );
    expect(idsIn(outcome.keptMedia)).toEqual([picture.id]);
  });

  test('is refused if the deletion is first', async () => {
    const { picture, owner, other } = await scene();
    const error = await overlap(
      (tx) => deleteContent(tx, [owner], { force: true }),
      () => inWrite((tx) => addUse(tx, other, picture)),
    );
    expect(error).toMatchObject({ code: 'CONFLICT', details: { mediaItemId: picture.id } });
  });

  test('never dangles in a free race', async () => {
    for (let round = 0; round < 5; round++) {
      const { picture, owner, other } = await scene();
      const deleting = deleteContent(site.system(), [owner], { force: true });
      await site.sql`select pg_sleep(${round * 0.004})`;
      const [written] = await Promise.allSettled([inWrite((tx) => addUse(tx, other, picture)), deleting]);
      expect((await row(picture.id)) !== undefined).toBe(written.status === 'fulfilled');
    }
  });
});

test('kill -9 between the commit and the removal of files leaves nothing half done after a restart', async () => {
  const [gone, kept] = [await image(), await image()];
  await post({ content: kept.tag });
  const id = await post({}, { _product_image_gallery: [gone.id, kept.id] });
  const query = /* GraphQL */ `
    mutation DeleteBeforeCrash($id: ID!) {
      deletePost(input: { id: $id, forceDelete: true }) {
        deletedMedia {
          databaseId
        }
      }
    }
  `;
  // Holding the purge's lock stops the server's job just short of the files.
  await site.sql.begin(async (sql) => {
    await lockUndo(sql);
    const server = await site.serve();
    const reply = await fetch(`${server.url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: `Bearer ${await site.token('admin')}` },
      body: JSON.stringify({ query, variables: { id } }),
    });
    expect(idsIn((await reply.json()).data.deletePost.deletedMedia)).toEqual([gone.id]);
    await someoneWaits();
    await server.stop('SIGKILL');
  });
  expect([await row(gone.id), await stored(gone)]).toEqual([undefined, 2]);

  await site.serve();
  await eventually(async () => (await site.sql`select from deleted_media where snapshot is not null`).length === 0);
  const owned = (await site.sql`select distinct path from attachment_files`).map(({ path }) => path);
  const present = [];
  for await (const { key } of site.app.services.storage.list('2025')) present.push(key);
  expect(present.sort()).toEqual(owned.filter((path) => path.startsWith('2025/')).sort());
  expect([await stored(gone), await stored(kept)]).toEqual([0, 2]);
}, 180_000);
