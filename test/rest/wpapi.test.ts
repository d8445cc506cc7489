import fs from 'node:fs';
import WPAPI from 'wpapi';
import { useSite } from '../support/site.js';

const site = useSite('harbor');
const IMAGE = 'test/conformance/sites/harbor/images/w301h301.jpg';
let server;
let wp;

beforeAll(async () => {
  server = await site.serve({ PRESSGATE_PUBLIC_URL: undefined });
  wp = await WPAPI.discover(`${server.url}/wp-json/`);
  wp.setHeaders('Authorization', `Bearer ${await site.token('editor1')}`);
}, 60_000);

test('it discovers the routes, those of configured types too', async () => {
  const [book] = await wp.book().perPage(1);
  expect(book.type).toBe('book');
  expect((await wp.genre().post(255)).map((genre) => genre.id)).toEqual([49, 48]);
});

test('it follows the paging links to the end, and meets each post once', async () => {
  const ids = [];
  let total;
  for (let next = wp.posts().perPage(50).param('_fields', 'id'); next;) {
    const page = await next;
    ids.push(...page.map((post) => post.id));
    ({ next, total } = page._paging);
  }
  expect([ids.length, new Set(ids).size]).toEqual([161, Number(total)]);
});

test('it creates a post and uploads its image, which cannot be deleted alone but goes with the post', async () => {
  const image = await wp.media().file(fs.readFileSync(IMAGE), 'quay.jpg').create({ alt_text: 'A quay' });
  const thumbnail = image.media_details.sizes.thumbnail.source_url;
  expect(image).toMatchObject({ alt_text: 'A quay', media_details: { width: 301 } });
  expect((await fetch(thumbnail)).status).toBe(200);

  const post = await wp.posts().create({ title: 'From a client', status: 'publish', featured_media: image.id });
  expect((await wp.posts().id(post.id).update({ content: 'Hi' })).content.rendered).toBe('<p>Hi</p>\n');
  await expect(wp.media().id(image.id).delete({ force: true })).rejects.toMatchObject({ code: 'rest_media_in_use' });

  expect((await wp.posts().id(post.id).delete()).status).toBe('trash');
  expect(await wp.posts().id(post.id).delete({ force: true })).toMatchObject({
    deleted: true,
    previous: { id: post.id },
  });
  await expect(wp.media().id(image.id).get()).rejects.toMatchObject({ code: 'rest_post_invalid_id' });
  expect((await fetch(thumbnail)).status).toBe(404);
}, 30_000);

test('a file larger than any other body may be is uploaded raw, under its UTF-8 name', async () => {
  const response = await fetch(`${server.url}/wp-json/wp/v2/media?title=Notes`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${await site.token('editor1')}`,
      'content-type': 'application/pdf',
      'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent('港.pdf')}`,
    },
    body: `${'%PDF-1.4\n'.padEnd(3_000_000 - 6, '%\n')}\n%%EOF`,
  });
  const media = await response.json();
  expect(media).toMatchObject({ title: { raw: 'Notes' }, media_type: 'file' });
  expect(decodeURI(media.source_url)).toMatch(/\/港\.pdf$/);
  expect((await (await fetch(media.source_url)).text()).length).toBe(3_000_000);
});
