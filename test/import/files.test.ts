import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { encodeStored } from '../../src/formats/php.js';
import { mayFetchFrom } from '../../src/import/files/request-file.js';
import {
  attachment,
  dumpOf,
  fileOf,
  filesOf,
  folderOf,
  importText,
  item,
  titlesOf,
  useEmptySite,
  wxrOf,
} from './samples.js';

const site = useEmptySite();

describe('--uploads', () => {
  test('copies files and .htaccess, but follows no link and enters no hidden folder', async () => {
    const uploads = folderOf({ '2024/05/é.jpg': 'a', 'private/.htaccess': 'deny', '.renditions/1/x.jpg': 'b' });
    fs.symlinkSync(fileOf('secret'), `${uploads}/2024/05/link.jpg`);
    fs.symlinkSync(folderOf({ 'secret.jpg': 'secret' }), `${uploads}/2023`);
    const { skipped } = await importText(site, dumpOf(), { uploads });
    expect(await filesOf(site)).toEqual({ '2024/05/é.jpg': 'a', 'private/.htaccess': 'deny' });
    expect(skipped.flatMap(({ examples }) => examples).sort()).toEqual(['.renditions', '2023', '2024/05/link.jpg']);
  });

  test('later replaces what changed, keeps a local namesake, and does not bring back what was deleted here', async () => {
    const uploads = folderOf({ 'changed.jpg': 'old', 'deleted.jpg': 'a' });
    await importText(site, dumpOf(), { uploads });
    await site.app.services.storage.remove('deleted.jpg');
    await site.app.services.storage.put('namesake.jpg', Buffer.from('ours'));
    fs.writeFileSync(`${uploads}/changed.jpg`, 'newer');
    fs.writeFileSync(`${uploads}/namesake.jpg`, 'theirs');
    expect((await importText(site, dumpOf(), { uploads })).localEdits).toMatchObject([
      { id: 'namesake.jpg', outcome: 'kept' },
    ]);
    expect(await filesOf(site)).toEqual({ 'changed.jpg': 'newer', 'namesake.jpg': 'ours' });
  });

  test('leaves the files as they were when the import fails after copying', async () => {
    await importText(site, dumpOf(), { uploads: folderOf({ 'a.jpg': 'old' }) });
    const failing = { uploads: folderOf({ 'a.jpg': 'newer', 'b.jpg': 'new' }), mirror: true };
    await expect(importText(site, dumpOf({ posts: [attachment(2)] }), failing)).rejects.toThrow(
      '--allow-large-removal',
    );
    expect(await filesOf(site)).toEqual({ 'a.jpg': 'old' });
  });
});

describe('--download', () => {
  let server, home, handle, requests;
  beforeAll(async () => {
    server = http.createServer((request, response) => handle(request, response, requests.push(request.url)));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    home = `http://127.0.0.1:${server.address().port}`;
  });
  beforeEach(() => void (requests = []));
  afterAll(() => void server.close().closeAllConnections());

  const download = { maxBytes: 1000 };
  const siteWith = (names, meta = []) =>
    dumpOf({
      home,
      posts: names.map((_, index) => attachment(index + 1)),
      meta: [...names.map((name, index) => [index + 1, '_wp_attached_file', name]), ...meta],
    });

  test('fetches only the missing files, sizes too, a few at a time', async () => {
    let [open, most] = [0, 0];
    handle = async (request, response) => {
      most = Math.max(most, ++open);
      await sleep(10);
      open--;
      response.end(request.url);
    };
    const names = Array.from({ length: 20 }, (_, index) => `2024/05/é ${index}.jpg`);
    const source = siteWith(names, [
      [1, '_wp_attachment_metadata', encodeStored({ sizes: { small: { file: 'small.jpg' } } })],
    ]);
    const report = await importText(site, source, { download, uploads: folderOf({ [names[5]]: 'here' }) });
    expect(report).toMatchObject({ files: { downloaded: 20 }, missingFiles: { count: 0 } });
    expect(await filesOf(site)).toMatchObject({
      '2024/05/small.jpg': '/wp-content/uploads/2024/05/small.jpg',
      [names[5]]: 'here',
    });
    expect(most).toBeLessThanOrEqual(4);
    await importText(site, source, { download });
    expect(requests).toHaveLength(20);
  });

  test('tries again after an error, and goes on from where a transfer broke', async () => {
    handle = (request, response, count) => {
      if (count === 1) response.writeHead(503).end();
      else if (count === 2)
        response
          .writeHead(200, { etag: '"v1"', 'content-length': 10 })
          .write('01234', () => setTimeout(() => response.destroy(), 200));
      else if (request.headers.range !== 'bytes=5-' || request.headers['if-range'] !== '"v1"')
        response.end('started over');
      else response.writeHead(206, { 'content-range': 'bytes 5-9/10' }).end('56789');
    };
    await importText(site, siteWith(['a.jpg']), { download });
    expect(await filesOf(site)).toEqual({ 'a.jpg': '0123456789' });
  });

  test('reports files that are gone, too large or really a web page, and imports the rest', async () => {
    handle = ({ url }, response) => {
      if (url.endsWith('gone.jpg')) response.writeHead(404).end();
      else if (url.endsWith('page.jpg')) response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Not found');
      else if (url.endsWith('moved.jpg')) response.writeHead(301, { location: '/new.jpg' }).end();
      else response.write(url.endsWith('large.jpg') ? 'x'.repeat(1001) : url, () => response.end());
    };
    const report = await importText(site, siteWith(['gone.jpg', 'page.jpg', 'large.jpg', 'moved.jpg']), { download });
    expect(await filesOf(site)).toEqual({ 'moved.jpg': '/new.jpg' });
    expect(
      report.skipped
        .map(({ what }) => what)
        .sort()
        .join(),
    ).toMatch(/larger than.*404.*web page/);
    expect(report.missingFiles.count).toBe(3);
  });

  test('after an interruption changes nothing, and the next run does not fetch the same file again', async () => {
    const stop = new AbortController();
    const isWhole = () => fs.readdirSync(`${site.dataDir}/downloads`).some((name) => !name.includes('.'));
    handle = async ({ url }, response) => {
      if (url.endsWith('a.jpg') || stop.signal.aborted) return response.end('bytes');
      while (!isWhole()) await sleep(10);
      stop.abort(new Error('Stopped'));
    };
    await expect(importText(site, siteWith(['a.jpg', 'b.jpg']), { download, signal: stop.signal })).rejects.toThrow(
      'Stopped',
    );
    expect([await titlesOf(site), await filesOf(site)]).toEqual([{}, {}]);
    await importText(site, siteWith(['a.jpg', 'b.jpg']), { download });
    expect(await filesOf(site)).toEqual({ 'a.jpg': 'bytes', 'b.jpg': 'bytes' });
    expect(requests.filter((url) => url.endsWith('a.jpg'))).toHaveLength(1);
  });

  test("fetches from a private address only if it is the site's own or the user named it", async () => {
    handle = ({ url }, response) => response.end(url);
    const source = wxrOf(item(1, { 'wp:post_type': 'attachment', 'wp:attachment_url': `${home}/files/a.jpg` }));
    expect((await importText(site, source, { download })).skipped[0].what).toMatch('private network');
    expect(requests).toEqual([]);
    await importText(site, source, { download: { ...download, from: `${home}/media/` } });
    expect(await filesOf(site)).toEqual({ 'a.jpg': '/media/a.jpg' });
  });

  test('never takes a link-local address for a site', () => {
    expect([
      mayFetchFrom('169.254.1.1', true),
      mayFetchFrom('::ffff:10.0.0.1', false),
      mayFetchFrom('203.0.113.5', false),
    ]).toEqual([false, false, true]);
  });
});
