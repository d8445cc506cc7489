import fs from 'node:fs';
import sharp from 'sharp';
import { loadAttachment } from '../../src/media/attachment.js';
import { useSite } from '../support/site.js';
import {
  BLUE,
  dimensions,
  download,
  expectColor,
  GREEN,
  pixel,
  plain,
  quarters,
  RED,
  sizeUrl,
  upload,
  withIptc,
  YELLOW,
} from './images.js';

const imageSizes = {
  corner: { width: 400, height: 50, crop: ['left', 'top'] },
  foot: { width: 400, height: 60, crop: ['center', 'bottom'] },
  edge: { width: 50, height: 400, crop: ['right', 'center'] },
};
const site = useSite('harbor', { config: { imageSizes } });
const small = () => plain(40, 30).jpeg().toBuffer();

describe('an uploaded image', () => {
  test.each(['jpeg', 'png', 'gif', 'webp', 'avif'])(
    'in %s keeps its bytes, and gets sizes of the same type',
    async (format) => {
      const bytes = await quarters(640, 480).toFormat(format, { effort: 1 }).toBuffer();
      const item = await upload(site, bytes, `kinds.${format}`);
      expect(item).toMatchObject({ mimeType: `image/${format}`, fileSize: bytes.length });
      expect((await download(site, item.mediaItemUrl)).equals(bytes)).toBe(true);
      for (const size of item.mediaDetails.sizes) {
        const file = await download(site, size.sourceUrl);
        expect(await dimensions(file)).toEqual([Number(size.width), Number(size.height)]);
        expect([file.length, (await sharp(file).metadata()).mediaType]).toEqual([size.fileSize, item.mimeType]);
      }
    },
  );

  test('in HEIC becomes a JPEG, with the upload kept as its original', async () => {
    const item = await upload(site, fs.readFileSync(new URL('quarters.heic', import.meta.url)), 'IMG_0001.HEIC');
    expect(item).toMatchObject({
      file: 'IMG_0001.jpg',
      mimeType: 'image/jpeg',
      mediaDetails: { width: 640, height: 480 },
    });
    expectColor(await pixel(await download(site, item.mediaItemUrl), 0.75, 0.25), GREEN);
    expectColor(await pixel(await download(site, sizeUrl(item, 'medium')), 0.25, 0.75), BLUE);
    expect((await loadAttachment(site.system(), item.databaseId)).metadata.originalImage).toBe('IMG_0001.heic');
  });

  test("in HEIC, tiled, turned and in Display P3 as a phone's is, is turned once and keeps its profile", async () => {
    const bytes = fs.readFileSync(new URL('tiled.heic', import.meta.url));
    const item = await upload(site, bytes, 'portrait.heic');
    const jpeg = await download(site, item.mediaItemUrl);
    expect([item.file, await dimensions(jpeg)]).toEqual(['portrait.jpg', [576, 1024]]);
    expectColor(await pixel(jpeg, 0.04, 0.03, { ignoreIcc: true }), BLUE);
    expect((await sharp(jpeg).metadata()).icc.equals((await sharp(bytes).metadata()).icc)).toBe(true);
  });

  test('is cropped at the configured position', async () => {
    const item = await upload(site, await quarters(800, 800).png().toBuffer(), 'crops.png');
    expectColor(await pixel(await download(site, sizeUrl(item, 'corner')), 0.1, 0.9), RED);
    expectColor(await pixel(await download(site, sizeUrl(item, 'foot')), 0.1, 0.1), BLUE);
    expectColor(await pixel(await download(site, sizeUrl(item, 'edge')), 0.1, 0.9), YELLOW);
  });

  test('that is big is scaled and turned upright, and only the kept original has its GPS position', async () => {
    const exif = { IFD0: { Model: 'Test Cam' }, IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 3230/100' } };
    const bytes = await quarters(3000, 2000).withExif(exif).withMetadata({ orientation: 6 }).jpeg().toBuffer();
    const item = await upload(site, bytes, 'big.jpg');
    expect(item).toMatchObject({
      file: 'big-scaled.jpg',
      mediaDetails: { width: 1707, height: 2560, meta: { orientation: '1' } },
    });
    expect((await download(site, item.mediaItemUrl.replace('-scaled', ''))).equals(bytes)).toBe(true);
    expectColor(await pixel(await download(site, item.mediaItemUrl), 0.75, 0.25), RED);
    expectColor(await pixel(await download(site, sizeUrl(item, 'medium')), 0.25, 0.25), BLUE);
    for (const url of [item.mediaItemUrl, ...item.mediaDetails.sizes.map((size) => size.sourceUrl)]) {
      const { exif, xmp, iptc } = await sharp(await download(site, url)).metadata();
      expect([exif, xmp, iptc]).toEqual([undefined, undefined, undefined]);
    }
  });

  test('that is big and animated still moves when scaled', async () => {
    const frames = await Promise.all(['red', 'blue'].map((color) => plain(2800, 40, color).png().toBuffer()));
    const item = await upload(
      site,
      await sharp(frames, { join: { animated: true } })
        .gif()
        .toBuffer(),
      'moves.gif',
    );
    expect(await sharp(await download(site, item.mediaItemUrl)).metadata()).toMatchObject({
      width: 2560,
      height: 37,
      pages: 2,
    });
  });

  test('that is animated and marked as lying on its side is attached as it came, with upright sizes', async () => {
    const frames = await Promise.all(['red', 'blue'].map((color) => plain(400, 200, color).png().toBuffer()));
    const bytes = await sharp(frames, { join: { animated: true } })
      .withMetadata({ orientation: 6 })
      .webp()
      .toBuffer();
    const item = await upload(site, bytes, 'sideways.webp');
    expect((await download(site, item.mediaItemUrl)).equals(bytes)).toBe(true);
    expect(await sharp(await download(site, sizeUrl(item, 'medium'))).metadata()).toMatchObject({
      width: 150,
      height: 300,
    });
  });

  test.each(['png', 'webp'])('keeps its transparency in %s', async (format) => {
    const item = await upload(
      site,
      await plain(600, 600, '#dc1e1e80', 4).toFormat(format).toBuffer(),
      `glass.${format}`,
    );
    expectColor(await pixel(await download(site, sizeUrl(item, 'thumbnail')), 0.5, 0.5), [...RED, 128]);
  });

  test('in CMYK gets sRGB sizes of the same colour', async () => {
    const bytes = await plain(600, 400, '#c04030').withIccProfile('cmyk').toColourspace('cmyk').jpeg().toBuffer();
    expect((await sharp(bytes).metadata()).space).toBe('cmyk');
    const medium = await download(site, sizeUrl(await upload(site, bytes, 'print.jpg'), 'medium'));
    expect((await sharp(medium).metadata()).space).toBe('srgb');
    expectColor(await pixel(medium, 0.5, 0.5), [0xc0, 0x40, 0x30], 16);
  });

  test('with a wide-gamut profile keeps the profile and its values', async () => {
    const bytes = await plain(600, 400, '#10e020').withIccProfile('p3').jpeg().toBuffer();
    const item = await upload(site, bytes, 'wide.jpg');
    const thumbnail = await download(site, sizeUrl(item, 'thumbnail'));
    expect((await sharp(thumbnail).metadata()).icc.equals((await sharp(bytes).metadata()).icc)).toBe(true);
    expectColor(
      await pixel(thumbnail, 0.5, 0.5, { ignoreIcc: true }),
      await pixel(bytes, 0.5, 0.5, { ignoreIcc: true }),
      3,
    );
    expectColor([...Buffer.from(item.dominantColor.slice(1), 'hex')], [0x10, 0xe0, 0x20]);
  });

  test('in grey with 16 bits keeps its shade', async () => {
    const item = await upload(
      site,
      await plain(600, 400, '#808080').toColourspace('grey16').png().toBuffer(),
      'grey.png',
    );
    expectColor(await pixel(await download(site, sizeUrl(item, 'medium')), 0.5, 0.5), [128]);
  });

  test('gives its EXIF and IPTC as metadata, title and caption', async () => {
    const IFD2 = {
      FNumber: '28/10',
      ISOSpeedRatings: '200',
      FocalLength: '63/10',
      ExposureTime: '1/400',
      DateTimeDigitized: '2020:05:17 10:00:00',
    };
    const jpeg = await plain(40, 30)
      .withExif({ IFD0: { Model: 'Test Cam', Artist: 'Zoë' }, IFD2 })
      .jpeg()
      .toBuffer();
    const iptc = [
      [105, 'Гавань'],
      [120, 'Λιμάνι<script>x</script>'],
      [116, Buffer.from('© Pier', 'latin1')],
      [25, 'sea'],
      [25, '港'],
    ];
    const item = await upload(site, withIptc(jpeg, iptc), 'tagged.jpg');
    expect(item).toMatchObject({ title: 'Гавань', caption: 'Λιμάνιx' });
    expect(item.mediaDetails.meta).toMatchObject({
      camera: 'Test Cam',
      copyright: '© Pier',
      keywords: ['sea', '港'],
      aperture: 2.8,
      iso: 200,
      focalLength: 6.3,
      shutterSpeed: 0.0025,
      createdTimestamp: Date.UTC(2020, 4, 17, 10) / 1000,
    });
  });

  test('takes the details given, and goes in the month of its parent', async () => {
    const [parent] =
      await site.sql`select id, date from posts where type = 'post' and status = 'publish' order by id limit 1`;
    const input = { title: 'Given', altText: 'A <b>pier</b>', caption: 'At dusk', parentId: parent.id };
    expect(await upload(site, await small(), 'child.jpg', input)).toMatchObject({
      title: 'Given',
      altText: 'A pier',
      caption: 'At dusk',
      parentDatabaseId: parent.id,
      filePath: `/wp-content/uploads/${parent.date.slice(0, 7).replace('-', '/')}/child.jpg`,
    });
  });
});

test.each([
  ['report.pdf', 'application/pdf', '%PDF-1.4\n%%EOF\n'],
  ['song.wav', 'audio/wav', 'RIFF\f\0\0\0WAVEfmt \x10\0\0\0'],
  ['clip.mp4', 'video/mp4', '\0\0\0\x18ftypmp42\0\0\0\0mp42isom'],
])('%s is stored as it is', async (name, mimeType, content) => {
  const item = await upload(site, content, name);
  expect(item).toMatchObject({ file: name, mimeType, fileSize: content.length, placeholder: null });
  expect((await download(site, item.mediaItemUrl)).toString()).toBe(content);
});

describe('a file name', () => {
  test.each([
    ['really-jpeg.png', 'really-jpeg.jpg'],
    ['no extension', 'no-extension.jpg'],
    ['../../up.jpg', 'up.jpg'],
    ['shell.php.jpg', 'shell.php_.jpg'],
    ['.htaccess', 'htaccess.jpg'],
    ['???.jpg', 'unnamed-file.jpg'],
    ['港 の 朝.JPEG', '港-の-朝.jpeg'],
    ['was-scaled.jpg', 'was-scaled-1.jpg'],
    [`${'é'.repeat(10)}${'港'.repeat(100)}.jpg`, `${'e'.repeat(10)}${'港'.repeat(56)}.jpg`],
  ])('%s becomes %s', async (given, expected) => {
    const item = await upload(site, await small(), given);
    expect(item.file).toBe(expected);
    await download(site, item.mediaItemUrl);
  });

  test('is unique among uploads sent at once, and each keeps its own bytes', async () => {
    const files = await Promise.all(
      [1, 2, 3, 4, 5, 6].map((n) =>
        plain(200 + n, 200)
          .png()
          .toBuffer(),
      ),
    );
    const items = await Promise.all(files.map((bytes, n) => upload(site, bytes, n % 2 ? 'same.png' : 'SAME.png')));
    expect(new Set(items.map((item) => item.file.toLowerCase())).size).toBe(6);
    for (const [n, item] of items.entries())
      expect((await download(site, item.mediaItemUrl)).equals(files[n])).toBe(true);
  });

  test('gives way to a stored file that one of its sizes would overwrite', async () => {
    const folder = (await upload(site, await small(), 'probe.jpg')).filePath.split('/').slice(3, 5).join('/');
    await site.app.services.storage.put(`${folder}/loose-150x150.jpg`, Buffer.from('older'));
    expect((await upload(site, await plain(400, 400).jpeg().toBuffer(), 'loose.jpg')).file).toBe('loose-1.jpg');
  });
});
