import { useSite } from '../support/site.js';
import {
  BLUE,
  dimensions,
  download,
  expectColor,
  get,
  GREEN,
  pixel,
  quarters,
  RED,
  sizeUrl,
  storedKeys,
  traces,
  upload,
  YELLOW,
} from './images.js';

const site = useSite('harbor', { env: { PRESSGATE_UNDO_DAYS: '0' } });

const EDIT = /* GraphQL */ `
  mutation EditImage($input: EditMediaItemInput!) {
    editMediaItem(input: $input) {
      mediaItem {
        file
        mediaItemUrl
        srcSet
        dominantColor
        mediaDetails {
          width
          height
          sizes {
            name
            width
            height
            sourceUrl
            fileSize
          }
        }
      }
    }
  }
`;
const edit = async (input) => (await site.data(EDIT, { input }, 'admin')).editMediaItem.mediaItem;
const newImage = async () => upload(site, await quarters(800, 400).png().toBuffer(), 'edit-me.png');

test.each([
  [[{ rotate: 90 }], [400, 800], BLUE],
  [[{ rotate: -90 }], [400, 800], GREEN],
  [[{ flip: 'HORIZONTAL' }], [800, 400], GREEN],
  [[{ flip: 'VERTICAL' }], [800, 400], BLUE],
  [[{ scale: { width: 200 } }], [200, 100], RED],
  [[{ crop: { x: 400, y: 200, width: 400, height: 200 } }], [400, 200], YELLOW],
  [[{ flip: 'HORIZONTAL' }, { rotate: 90 }, { crop: { x: 0, y: 0, width: 100, height: 300 } }], [100, 300], YELLOW],
])('the edits %j give %j', async (edits, size, topLeft) => {
  const item = await edit({ id: (await newImage()).databaseId, edits });
  const bytes = await download(site, item.mediaItemUrl);
  expect([await dimensions(bytes), [item.mediaDetails.width, item.mediaDetails.height]]).toEqual([size, size]);
  expectColor(await pixel(bytes, 0.1, 0.1), topLeft);
});

test('every earlier file stays through edits and a restore, and all go with the attachment', async () => {
  const keys = await storedKeys(site);
  const original = await newImage();
  const id = original.databaseId;
  const first = await edit({ id, edits: [{ crop: { x: 0, y: 0, width: 400, height: 200 } }] });
  const second = await edit({ id, edits: [{ rotate: 180 }] });
  expect(first).toMatchObject({ file: expect.stringMatching(/-e\d{13}\.png$/), dominantColor: '#dc1e1e' });
  expect(second.srcSet.split(', ').every((source) => source.includes(second.file.slice(0, -4)))).toBe(true);

  const { meta, ...details } = original.mediaDetails;
  expect(await edit({ id, restore: true })).toMatchObject({ file: original.file, mediaDetails: details });
  await edit({ id, edits: [{ rotate: 90 }] });
  expect(await edit({ id, restore: true })).toMatchObject({ file: original.file, mediaDetails: details });
  for (const item of [original, first, second]) {
    for (const url of [item.mediaItemUrl, sizeUrl(item, 'thumbnail')]) await download(site, url);
  }

  const remove = /* GraphQL */ `
    mutation DeleteEdited($id: ID!) {
      deleteMediaItem(input: { id: $id, forceDelete: true }) {
        deletedId
      }
    }
  `;
  await site.data(remove, { id }, 'admin');
  await site.runDueJobs();
  expect(await storedKeys(site)).toEqual(keys);
  expect((await get(site, first.mediaItemUrl)).status).toBe(404);
});

test('of two edits at once, none is silently lost', async () => {
  const { databaseId: id } = await newImage();
  const replies = await Promise.all(
    [1, 2].map(() => site.graphql(EDIT, { input: { id, edits: [{ rotate: 90 }] } }, 'admin')),
  );
  const codes = replies.flatMap(({ errors }) => errors?.[0].extensions.code ?? []);
  const { mediaDetails } = await edit({ id, edits: [{ flip: 'VERTICAL' }] });
  expect([codes, mediaDetails.width]).toEqual(codes.length > 0 ? [['CONFLICT'], 400] : [[], 800]);
});

test.each([
  [
    { id: 17, edits: [{ crop: { x: 1000, y: 0, width: 100, height: 100 } }] },
    'admin',
    /does not lie within the image, which is 1024×768/,
  ],
  [{ id: 17, edits: [{ rotate: 45 }] }, 'admin', /multiple of 90/],
  [{ id: 17, edits: [{ scale: { width: 5000 } }] }, 'admin', /below that of the image/],
  [{ id: 17, edits: [{ rotate: 90, flip: 'VERTICAL' }] }, 'admin', /exactly one/],
  [{ id: 17, restore: true }, 'admin', /no edit to take back/],
  [{ id: 17 }, 'admin', /either/],
  [{ id: 26, edits: [{ rotate: 90 }] }, 'admin', /application\/pdf/],
  [{ id: 17, edits: [{ rotate: 90 }] }, 'contributor1', /not allowed/],
])('%j from %s is refused', async (input, login, cause) => {
  const before = await traces(site);
  expect((await site.graphql(EDIT, { input }, login)).errors[0].message).toMatch(cause);
  expect(await traces(site)).toEqual(before);
});

test('an update changes what it names and no more, and needs the right to edit', async () => {
  const update = /* GraphQL */ `
    mutation UpdateDetails($input: UpdateMediaItemInput!) {
      updateMediaItem(input: $input) {
        mediaItem {
          title
          altText
          caption(format: RAW)
          status
        }
      }
    }
  `;
  const input = { id: 17, altText: '', caption: 'Coiled' };
  expect((await site.data(update, { input }, 'editor1')).updateMediaItem.mediaItem).toEqual({
    title: 'Rope',
    altText: '',
    caption: 'Coiled',
    status: 'inherit',
  });
  expect((await site.graphql(update, { input }, 'contributor1')).errors[0].extensions.code).toBe('FORBIDDEN');
});
