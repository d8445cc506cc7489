import fs from 'node:fs';
import path from 'node:path';
import sharp from 'sharp';

export const RED = [220, 30, 30];
export const GREEN = [30, 180, 60];
export const BLUE = [30, 60, 220];
export const YELLOW = [240, 220, 40];

export const plain = (width, height, background = '#336699', channels = 3) =>
  sharp({ create: { width, height, channels, background } });

/** Red and green above, blue and yellow below. */
export function quarters(width, height) {
  const raw = { width: 2, height: 2, channels: 3 };
  return sharp(Buffer.from([RED, GREEN, BLUE, YELLOW].flat()), { raw }).resize(width, height, {
    kernel: 'nearest',
    fit: 'fill',
  });
}

/** The channels of one pixel, at fractions of the width and height, in sRGB unless `ignoreIcc` is set. */
export async function pixel(bytes, x, y, options = {}) {
  const { data, info } = await sharp(bytes, options).raw().toBuffer({ resolveWithObject: true });
  const at = (Math.floor(y * info.height) * info.width + Math.floor(x * info.width)) * info.channels;
  return [...data.subarray(at, at + info.channels)];
}

export function expectColor(actual, expected, tolerance = 12) {
  const near = expected.map((value, at) => (Math.abs(value - actual[at]) <= tolerance ? value : actual[at]));
  expect(near).toEqual(expected);
}

export async function dimensions(bytes) {
  const { width, height } = await sharp(bytes).metadata();
  return [width, height];
}

/** A JPEG with these IPTC fields, given as `[number, text]`. */
export function withIptc(jpeg, fields) {
  const word = (value) => Buffer.from([value >> 8, value & 0xff]);
  const records = Buffer.concat(
    fields.flatMap(([field, text]) => [
      Buffer.from([0x1c, 2, field]),
      word(Buffer.from(text).length),
      Buffer.from(text),
    ]),
  );
  const block = Buffer.concat([
    Buffer.from('Photoshop 3.0\x008BIM\x04\x04\0\0\0\0', 'latin1'),
    word(records.length),
    records,
  ]);
  return Buffer.concat([
    jpeg.subarray(0, 2),
    Buffer.from([0xff, 0xed]),
    word(block.length + 2),
    block,
    jpeg.subarray(2),
  ]);
}

const UPLOAD = /* GraphQL */ `
  mutation UploadForTest($input: UploadMediaItemInput!) {
    uploadMediaItem(input: $input) {
      mediaItem {
        databaseId
        title
        altText
        caption(format: RAW)
        parentDatabaseId
        file
        filePath
        fileSize
        mimeType
        mediaItemUrl
        placeholder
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
          meta {
            title
            caption
            credit
            copyright
            camera
            iso
            aperture
            focalLength
            shutterSpeed
            keywords
            orientation
            createdTimestamp
          }
        }
      }
    }
  }
`;

export function uploadForm(bytes, name, input = {}) {
  const form = new FormData();
  form.set('operations', JSON.stringify({ query: UPLOAD, variables: { input: { ...input, file: null } } }));
  form.set('map', JSON.stringify({ 0: ['variables.input.file'] }));
  form.set('0', new Blob([bytes]), name);
  return form;
}

/** Resolves to `{ item }` or `{ error }`. */
export async function tryUpload(site, bytes, name, input = {}, login = 'admin') {
  const response = await site.fetch('/graphql', { method: 'POST', body: uploadForm(bytes, name, input) }, login);
  const { data, errors } = JSON.parse(await response.text());
  return {
    item: data?.uploadMediaItem?.mediaItem,
    error: errors && { message: errors[0].message, ...errors[0].extensions },
  };
}

export async function upload(site, bytes, name, input = {}, login = 'admin') {
  const { item, error } = await tryUpload(site, bytes, name, input, login);
  if (error) throw new Error(JSON.stringify([error, site.logs.findLast((line) => line.err)]));
  return item;
}

export const get = (site, url, init = {}) => site.fetch(url.replace(/^https?:\/\/[^/]+/, ''), init);

export async function download(site, url) {
  const response = await get(site, url);
  expect(response.status).toBe(200);
  return Buffer.from(await response.arrayBuffer());
}

export const sizeUrl = (item, name) => item.mediaDetails.sizes.find((size) => size.name === name).sourceUrl;

export async function storedKeys(site, folder = undefined) {
  const keys = [];
  for await (const { key } of site.app.services.storage.list(folder)) keys.push(key);
  return keys.sort();
}

/** Everything that an upload could leave behind. */
export async function traces(site) {
  const incoming = path.join(site.dataDir, 'incoming');
  const [counts] =
    await site.sql`select (select count(*) from posts) as posts, (select count(*) from file_claims) as claims`;
  return {
    ...counts,
    stored: await storedKeys(site),
    incoming: fs.existsSync(incoming) ? [...fs.readdirSync(incoming)] : [],
  };
}
