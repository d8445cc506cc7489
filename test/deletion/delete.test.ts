import { comments } from '../../src/store/comments.js';
import { setOption } from '../../src/store/options.js';
import { createForeignScan, recordForeignTableUses } from '../../src/deletion/foreign-tables.js';
import { useSite } from '../support/site.js';
import { builderFor, codeOf, date, idsIn } from './build.js';

const site = useSite('attic');
const { post, image, remove, tryDelete, row, meta, inWrite } = builderFor(site);
const reasons = ({ keptMedia }) => keptMedia.map(({ databaseId, reason }) => [databaseId, reason]);

test('each policy takes its own share of a post’s images, and a dry run says the same', async () => {
  for (const [media, count] of [
    ['KEEP', 0],
    [undefined, 1],
    ['ALL_UNUSED', 3],
  ]) {
    const [featured, inline, guessed] = [await image(), await image(), await image()];
    const id = await post({ content: inline.tag }, { _thumbnail_id: featured.id, floor: guessed.id });
    const all = [featured, inline, await image({ parentId: id })];
    const preview = await remove([id], { media, dryRun: true });
    expect(await row(id)).toBeDefined();

    const done = await remove([id], { media });
    expect(done).toEqual(preview);
    expect(done.deletedMedia).toEqual(
      all.slice(0, count).map(({ id, files, bytes }) => ({ databaseId: id, files, bytes })),
    );
    expect(reasons(done)).toEqual(all.slice(count).map(({ id }) => [id, 'NOT_REQUESTED']));
    expect(done.bytesFreed).toBe(count * featured.bytes);
    expect(await row(guessed.id)).toBeDefined();
  }
});

test('the reply says why each image stayed', async () => {
  const [used, maybe, guarded, others] = [
    await image({ authorId: 2 }),
    await image({ authorId: 2 }),
    await image({ authorId: 2 }, { _pressgate_protected: 1 }),
    await image(),
  ];
  const holder = await post({ content: used.tag });
  await post({ status: 'private' }, { _thumbnail_id: used.id });
  await post({}, { floor: maybe.id });
  const id = await post(
    { authorId: 2 },
    { _product_image_gallery: [used, maybe, guarded, others].map(({ id }) => id) },
  );

  const done = await remove([id], {}, 'author1');
  expect(done.keptMedia.map(({ reason }) => reason)).toEqual([
    'IN_USE',
    'POSSIBLY_IN_USE',
    'PROTECTED',
    'NOT_PERMITTED',
  ]);
  expect(done.keptMedia[0].usedBy).toEqual({
    hiddenCount: 1,
    uses: [{ holderId: holder, field: 'content', kind: 'ADDRESS', certainty: 'CERTAIN' }],
  });
  expect(done.keptMedia[1].usedBy).toEqual({ hiddenCount: 1, uses: [] });
});

test('an image shared only among the posts of one deletion goes', async () => {
  const shared = await image();
  const ids = [await post({}, { _thumbnail_id: shared.id }), await post({ type: 'page', content: shared.tag })];
  expect(idsIn((await remove(ids)).deletedMedia)).toEqual([shared.id]);
});

test('images that only use one another go together, unless one of them stays', async () => {
  for (const held of [false, true]) {
    const first = await image();
    const second = await image({ content: first.tag });
    if (held) await post({ content: second.tag });
    const done = await remove([await post({}, { _product_image_gallery: [first.id, second.id] })]);
    expect(idsIn(done.deletedMedia)).toEqual(held ? [] : [first.id, second.id]);
  }
});

test('one refused post leaves all the others', async () => {
  const own = await post({ authorId: 2 });
  expect(codeOf(await tryDelete([own, await post()], {}, 'author1'))).toBe('FORBIDDEN');
  expect(codeOf(await tryDelete([own, 999_999_999]))).toBe('NOT_FOUND');
  expect(codeOf(await tryDelete([own], {}, null))).toBe('UNAUTHENTICATED');
  expect(codeOf(await tryDelete(Array(1001).fill(own)))).toBe('LIMIT_EXCEEDED');
  expect(await row(own)).toBeDefined();
});

test('a page takes its revisions, comments and menu items, and its children move up', async () => {
  const top = await post({ type: 'page' });
  const id = await post({ type: 'page', parentId: top }, { note: 'x' });
  const [child, revision, item, termItem] = [
    await post({ type: 'page', parentId: id }),
    await post({ type: 'revision', status: 'inherit', parentId: id }),
    await post({ type: 'nav_menu_item' }, { _menu_item_type: 'post_type', _menu_item_object_id: id }),
    await post({ type: 'nav_menu_item' }, { _menu_item_type: 'taxonomy', _menu_item_object_id: id }),
  ];
  await inWrite(async (tx) => {
    await comments.insert(tx, { postId: id, date });
    await setOption(tx, 'page_on_front', String(id));
    await setOption(tx, 'sticky_posts', `a:2:{i:0;i:${id};i:1;i:${top};}`);
  });

  expect(idsIn((await remove([id])).deletedContent)).toEqual([id, item]);
  expect([await row(revision), await meta(id), (await row(child)).parentId]).toEqual([undefined, {}, top]);
  expect(await row(termItem)).toBeDefined();
  expect(await site.sql`select from comments where post_id = ${id}`).toHaveLength(0);
  expect([site.system().site.option('page_on_front'), site.system().site.stickyPostIds]).toEqual(['0', [top]]);
});

test('the payload still describes what has gone', async () => {
  const picture = await image();
  const query = /* GraphQL */ `
    mutation DeleteAndDescribe($id: ID!) {
      deleteMediaItem(input: { id: $id }) {
        deletedId
        mediaItem {
          title
          sourceUrl
        }
      }
    }
  `;
  expect((await site.data(query, { id: picture.id }, 'admin')).deleteMediaItem).toEqual({
    deletedId: btoa(`post:${picture.id}`),
    mediaItem: { title: 'Made', sourceUrl: `https://attic.example${picture.url}` },
  });
});

test('a mutation for one type does not delete another, nor what someone is editing', async () => {
  const query = /* GraphQL */ `
    mutation DeleteOnePost($id: ID!, $ignore: Boolean) {
      deletePost(input: { id: $id, ignoreEditLock: $ignore }) {
        post {
          status
        }
      }
    }
  `;
  expect(codeOf(await site.graphql(query, { id: await post({ type: 'page' }) }, 'admin'))).toBe('NOT_FOUND');
  const id = await post({}, { _edit_lock: `${Math.floor(Date.now() / 1000)}:2` });
  expect(codeOf(await site.graphql(query, { id }, 'admin'))).toBe('CONFLICT');
  expect((await site.data(query, { id, ignore: true }, 'admin')).deletePost.post.status).toBe('trash');
  expect(codeOf(await site.graphql(query, { id, ignore: true }, 'admin'))).toBe('BAD_USER_INPUT');
});

test('a file named in a table that was not imported is a possible use', async () => {
  const slide = await image();
  const scan = createForeignScan();
  scan.add('wp_slides', 'params', JSON.stringify({ bg: slide.url }).replaceAll('/', '\\/'));
  await inWrite((tx) => recordForeignTableUses(tx, scan));
  const done = await remove([await post({}, { _thumbnail_id: slide.id })]);
  expect(done.keptMedia[0].usedBy.uses).toEqual([
    { holderId: null, field: 'params', kind: 'ADDRESS', certainty: 'POSSIBLE' },
  ]);
});

test('an image in more places than the search lists is kept, and the reply says "at least"', async () => {
  const logo = await image();
  await site.sql`
    insert into media_references (holder_kind, holder_id, field, kind, certain, target_id)
    select 'post', n, 'logo', 'ID', true, ${logo.id} from generate_series(900000, 900150) n`;
  const done = await remove([await post({}, { _thumbnail_id: logo.id })]);
  expect(done.keptMedia[0].explanation).toBe('It is used in at least 100 other places.');
});

test('a variation’s image goes with it, and a deleted product still has its price in the payload', async () => {
  const query = /* GraphQL */ `
    mutation DeleteFromShop($variation: ID!, $product: ID!) {
      deleteProductVariation(input: { id: $variation, force: true }) {
        variation {
          databaseId
        }
        deletedMedia {
          databaseId
        }
      }
      deleteProduct(input: { id: $product, force: true }) {
        product {
          name
          sku
          ... on SimpleProduct {
            price
          }
        }
      }
    }
  `;
  const picture = await image();
  const product = await post({ type: 'product' }, { _sku: 'HAT', _regular_price: 40, _price: 40 });
  const variation = await post({ type: 'product_variation', parentId: product }, { _thumbnail_id: picture.id });
  expect(await site.data(query, { variation, product }, 'admin')).toEqual({
    deleteProductVariation: { variation: { databaseId: variation }, deletedMedia: [{ databaseId: picture.id }] },
    deleteProduct: { product: { name: 'Made', sku: 'HAT', price: '$40.00' } },
  });
});
