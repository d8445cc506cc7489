import fs from 'node:fs';
import path from 'node:path';
import { createPost } from '../../src/content/write/save-post.js';
import { closesFile } from '../../src/media/serving/htaccess.js';
import { useSite } from '../support/site.js';
import { download, get } from './images.js';

const site = useSite('harbor');
const ROPE = '/wp-content/uploads/2025/03/rope.jpg';
const put = (key, content = 'content') => site.app.services.storage.put(key, Buffer.from(content));
const fetchKey = (key) => get(site, `/wp-content/uploads/${key}`);

async function attach(key, content = undefined) {
  await put(key, content);
  await createPost(site.system(), 'attachment', { title: key }, { ownMeta: { _wp_attached_file: key } });
}

test('a file has validators and cache headers, and is not sent again to a client that has it', async () => {
  const { headers } = await get(site, ROPE, { method: 'HEAD' });
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'image/jpeg',
    'content-length': '14639',
    'cache-control': 'public, max-age=86400',
    'accept-ranges': 'bytes',
  });
  const statusWith = async (given) => (await get(site, ROPE, { method: 'HEAD', headers: given })).status;
  expect(await statusWith({ 'if-none-match': `"other", W/${headers.get('etag')}` })).toBe(304);
  expect(await statusWith({ 'if-modified-since': headers.get('last-modified') })).toBe(304);
  expect(await statusWith({ 'if-none-match': '"other"' })).toBe(200);
  expect(await statusWith({ range: 'bytes=0-1', 'if-range': '"other"' })).toBe(200);
  expect(await statusWith({ range: 'bytes=20000-' })).toBe(416);
  expect((await get(site, ROPE, { method: 'DELETE' })).status).toBe(405);
});

test.each([
  ['bytes=10-19', 10, 19],
  ['bytes=14600-', 14600, 14638],
  ['bytes=-5', 14634, 14638],
  ['bytes=-99999', 0, 14638],
])('the range %s gets those bytes', async (range, start, end) => {
  const response = await get(site, ROPE, { headers: { range } });
  expect([response.status, response.headers.get('content-range')]).toEqual([206, `bytes ${start}-${end}/14639`]);
  expect(Buffer.from(await response.arrayBuffer()).equals((await download(site, ROPE)).subarray(start, end + 1))).toBe(
    true,
  );
});

test('an attachment is served from any folder, and loose media from a month folder', async () => {
  await attach('brochures/price list #1.zip');
  await put('2018/01/loose.png');
  expect((await download(site, '/wp-content/uploads/brochures/price%20list%20%231.zip')).toString()).toBe('content');
  expect((await download(site, '/wp-content/uploads/2018/01/loose.png')).toString()).toBe('content');
});

test.each([
  '2018/01/backup.sql',
  '2018/01/page.html',
  '2018/01/.hidden.png',
  'wc-logs/fatal.log',
  'forms/passport.jpg',
  '.renditions/1/a.webp',
])('the loose file %s is not served', async (key) => {
  await put(key);
  expect((await fetchKey(key)).status).toBe(404);
});

test.each([
  'woocommerce_uploads/2018/01/paid.pdf',
  'wp-personal-data-exports/me.zip',
  '2018/01/run.php',
  'members/2018/a.png',
])('%s is not served even as an attachment', async (key) => {
  await put('members/.htaccess', 'Require all denied');
  await attach(key);
  expect((await fetchKey(key)).status).toBe(404);
});

test('no path or link leads out of the uploads folder', async () => {
  fs.mkdirSync(path.join(site.dataDir, 'outside'));
  fs.writeFileSync(path.join(site.dataDir, 'outside/a.png'), 'outside');
  await put('2017/01/a.png');
  fs.symlinkSync(path.join(site.dataDir, 'outside'), path.join(site.dataDir, 'uploads/2017/02'));
  for (const key of [
    '2017/02/a.png',
    '..%2Foutside%2Fa.png',
    '2017/01/..%5C..%5C..%5Coutside%5Ca.png',
    '2017/01/a.png%00',
    '%zz',
    '',
  ]) {
    expect([key, (await fetchKey(key)).status]).toEqual([key, 404]);
  }
});

test('an imported SVG is sandboxed, and imported HTML is only a download', async () => {
  await attach('2018/02/logo.svg', '<svg xmlns="http://www.w3.org/2000/svg"/>');
  await attach('2018/02/page.html');
  const head = async (key) =>
    Object.fromEntries((await get(site, `/wp-content/uploads/${key}`, { method: 'HEAD' })).headers);
  expect(await head('2018/02/logo.svg')).toMatchObject({
    'content-type': 'image/svg+xml',
    'content-security-policy': expect.stringMatching(/default-src 'none'.*sandbox/),
  });
  expect(await head('2018/02/page.html')).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': 'attachment',
  });
});

test.each([
  ['deny from all', true],
  ['<IfModule mod_authz_core.c>\r\n  Require all denied\r\n</IfModule>', true],
  ['AuthType Basic\nRequire valid-user', true],
  ['RewriteEngine On\nRewriteRule .* - [F,L]', true],
  ['<Files *>\nDeny from all\n</Files>', true],
  ['<FilesMatch "\\.(jpe?g|png)$">\nRequire all denied\n</FilesMatch>', true],
  ['Order allow,deny', true],
  ['Order allow,deny\nAllow from all', false],
  ['# deny from all\nOptions -Indexes', false],
  ['<Files *.php>\ndeny from all\n</Files>', false],
  ['Deny from all\n<Files ~ "\\.(?i:jpg)$">\nAllow from all\n</Files>', false],
  ['RewriteCond %{HTTP_REFERER} !example\nRewriteRule .* - [F]', false],
])('the .htaccess %j closes an image: %s', (htaccess, closed) => {
  expect(closesFile(htaccess, 'pier.jpg')).toBe(closed);
});
