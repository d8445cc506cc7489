import sharp from 'sharp';
import { useSite } from '../support/site.js';
import { dimensions, download, expectColor, get, pixel, plain, quarters, RED, storedKeys, upload } from './images.js';

const env = { PRESSGATE_LOG_LEVEL: 'debug', PRESSGATE_UNDO_DAYS: '0' };
const site = useSite('harbor', { env, config: { media: { maxRenditionsPerImage: 3 } } });

const RENDITION = /* GraphQL */ `
  query RenditionUrl($id: ID!, $width: Int, $height: Int, $fit: ImageFitEnum, $quality: Int, $format: ImageFormatEnum) {
    mediaItem(id: $id, idType: DATABASE_ID) {
      renditionUrl(width: $width, height: $height, fit: $fit, quality: $quality, format: $format)
    }
  }
`;
const urlOf = async (id, args) => (await site.data(RENDITION, { id, ...args })).mediaItem.renditionUrl;
const newImage = async () => (await upload(site, await quarters(800, 400).jpeg().toBuffer(), 'source.jpg')).databaseId;

describe('a rendition of an 800×400 image', () => {
  let id;
  beforeAll(async () => void (id = await newImage()));

  test.each([
    [{ width: 200 }, [200, 100]],
    [{ height: 50 }, [100, 50]],
    [{}, [800, 400]],
    [{ width: 100, height: 100 }, [100, 100]],
    [{ width: 100, height: 100, fit: 'CONTAIN' }, [100, 100]],
    [{ width: 100, height: 100, fit: 'FILL' }, [100, 100]],
    [{ width: 100, height: 100, fit: 'INSIDE' }, [100, 50]],
    [{ width: 100, height: 100, fit: 'OUTSIDE' }, [200, 100]],
    [{ width: 4000 }, [800, 400]],
    [{ width: 1000, height: 1000 }, [400, 400]],
  ])('for %j is %j', async (args, expected) => {
    expect(await dimensions(await download(site, await urlOf(id, args)))).toEqual(expected);
  });

  test.each(['WEBP', 'AVIF', 'JPEG', 'PNG'])('can be had as %s', async (format) => {
    const response = await get(site, await urlOf(id, { width: 120, format }));
    const bytes = Buffer.from(await response.arrayBuffer());
    const type = `image/${format.toLowerCase()}`;
    expect([response.headers.get('content-type'), (await sharp(bytes).metadata()).mediaType]).toEqual([type, type]);
    expectColor(await pixel(bytes, 0.2, 0.2), RED);
  });

  test('is smaller at a lower quality', async () => {
    const [low, high] = await Promise.all(
      [10, 95].map(async (quality) => download(site, await urlOf(id, { quality }))),
    );
    expect(low.length).toBeLessThan(high.length);
  });

  test('is refused with an altered address, or impossible arguments', async () => {
    expect((await get(site, (await urlOf(id, { width: 200 })).replace('-200-', '-201-'))).status).toBe(403);
    expect((await site.graphql(RENDITION, { id, width: 0 })).errors[0].message).toMatch(
      /width .* from 1 to 4096, not 0/,
    );
  });

  test('is served but not kept once the image has its share', async () => {
    for (const width of [11, 12, 13, 14]) await download(site, await urlOf(id, { width }));
    expect(await storedKeys(site, `.renditions/${id}`)).toHaveLength(3);
  });
});

test('a rendition is made once, however many ask two processes at once', async () => {
  const server = await site.serve();
  const url = await urlOf(await newImage(), { width: 700, format: 'AVIF' });
  const made = () => (JSON.stringify(site.logs) + server.output.stderr).split('Made a rendition').length;
  const before = made();
  const ask = (n) => (n % 2 ? get(site, url) : fetch(url.replace('https://harbor.example', server.url)));
  const bodies = await Promise.all(
    Array.from({ length: 20 }, async (_, n) => (await (await ask(n)).arrayBuffer()).byteLength),
  );
  await download(site, url);
  await server.stop();
  expect([made() - before, new Set(bodies).size]).toEqual([1, 1]);
});

test('renditions go with their attachment', async () => {
  const id = await newImage();
  const url = await urlOf(id, { width: 64 });
  await download(site, url);
  const remove = /* GraphQL */ `
    mutation DeleteRendered($id: ID!) {
      deleteMediaItem(input: { id: $id, forceDelete: true }) {
        deletedId
      }
    }
  `;
  await site.data(remove, { id }, 'admin');
  expect((await get(site, url)).status).toBe(404);
  await site.runDueJobs();
  expect(await storedKeys(site, `.renditions/${id}`)).toEqual([]);
});

test('the dominant colour passes over transparent pixels, and the placeholder is tiny', async () => {
  const bytes = await plain(100, 100, '#dc1e1e', 4).extend({ right: 300, background: '#0000' }).png().toBuffer();
  const { dominantColor, placeholder } = await upload(site, bytes, 'badge.png');
  expectColor([...Buffer.from(dominantColor.slice(1), 'hex')], RED, 4);
  expect(placeholder.length).toBeLessThan(400);
  expect(await dimensions(Buffer.from(placeholder.split(',')[1], 'base64'))).toEqual([16, 4]);
});

test('imported images get their previews when first asked, in one statement, and keep them', async () => {
  const query = /* GraphQL */ `
    query Previews {
      mediaItems(first: 100) {
        nodes {
          mediaType
          placeholder
          dominantColor
        }
      }
    }
  `;
  const inserts = () => site.statements.filter((text) => text.includes('insert into image_previews')).length;
  const before = inserts();
  const { nodes } = (await site.data(query, {}, 'admin')).mediaItems;
  expect(nodes.map((node) => Boolean(node.placeholder && node.dominantColor))).toEqual(
    nodes.map((node) => node.mediaType === 'image'),
  );
  expect((await site.data(query, {}, 'admin')).mediaItems.nodes).toEqual(nodes);
  expect(inserts() - before).toBe(1);
});
