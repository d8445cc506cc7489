import fs from 'node:fs';
import path from 'node:path';
import { dimensions, download, get, quarters, sizeUrl, storedKeys, upload } from '../media/images.js';
import { eventually, ROOT } from '../support/command.js';
import { useSite } from '../support/site.js';
import { useS3 } from './s3-server.js';

const HARBOR = path.join(ROOT, 'test/conformance/sites/harbor');
const site = useSite('blank', { env: useS3() });

const DELETE = /* GraphQL */ `
  mutation DeleteOnS3($id: ID!) {
    deleteMediaItem(input: { id: $id, forceDelete: true }) {
      bytesFreed
    }
  }
`;
const RESTORE = /* GraphQL */ `
  mutation RestoreOnS3($id: ID!) {
    restoreContent(input: { ids: [$id] }) {
      nodes {
        databaseId
      }
    }
  }
`;
const RENDITION = /* GraphQL */ `
  query RenditionOnS3($id: ID!) {
    mediaItem(id: $id, idType: DATABASE_ID) {
      renditionUrl(width: 50)
    }
  }
`;
const AUDIT = /* GraphQL */ `
  query AuditOnS3 {
    mediaAudit(problems: [ORPHAN_FILE, MISSING_FILE]) {
      findings {
        problem
        path
        bytes
      }
    }
  }
`;

beforeAll(async () => {
  const { code, stderr } = await site.cli('import', `${HARBOR}/site.sql`, '--uploads', `${HARBOR}/uploads`);
  if (code !== 0) throw new Error(stderr);
});

test('an import puts every file in the bucket and none on the disk, and they are served from there', async () => {
  const source = fs.readdirSync(`${HARBOR}/uploads`, { recursive: true }).filter((name) => path.extname(name));
  expect(await storedKeys(site)).toEqual([...source].sort());
  expect(fs.readdirSync(path.join(site.dataDir, 'uploads'))).toHaveLength(0);
  const response = await get(site, '/wp-content/uploads/2025/03/rope.jpg', { headers: { range: 'bytes=5-99' } });
  const expected = fs.readFileSync(`${HARBOR}/uploads/2025/03/rope.jpg`).subarray(5, 100);
  expect(Buffer.from(await response.arrayBuffer()).equals(expected)).toBe(true);
});

test('an upload is deleted, restored whole, and then removed from the bucket with its renditions', async () => {
  const before = await storedKeys(site);
  const item = await upload(site, await quarters(600, 400).jpeg().toBuffer(), '港 photo.jpg');
  const id = item.databaseId;
  expect(await dimensions(await download(site, (await site.data(RENDITION, { id })).mediaItem.renditionUrl))).toEqual([
    50, 33,
  ]);

  expect((await site.data(DELETE, { id }, 'admin')).deleteMediaItem.bytesFreed).toBeGreaterThan(item.fileSize);
  await site.runDueJobs();
  expect((await get(site, item.mediaItemUrl)).status).toBe(404);
  await site.data(RESTORE, { id }, 'admin');
  expect(await dimensions(await download(site, sizeUrl(item, 'medium')))).toEqual([300, 200]);

  const { url } = await site.serve({ PRESSGATE_UNDO_DAYS: '0' });
  const headers = { 'content-type': 'application/json', authorization: `Bearer ${await site.token('admin')}` };
  await fetch(`${url}/graphql`, {
    method: 'POST',
    headers,
    body: JSON.stringify({ query: DELETE, variables: { id } }),
  });
  await eventually(async () => (await storedKeys(site)).length === before.length);
  expect(await storedKeys(site)).toEqual(before);
});

test('the audit finds a stray file and a missing one in the bucket', async () => {
  const { storage } = site.app.services;
  await storage.put('2020/01/stray.png', Buffer.from('stray'));
  await storage.remove('2022/02/mug.jpg');
  const { findings } = (await site.data(AUDIT, {}, 'admin')).mediaAudit;
  expect(findings.sort((a, b) => a.path.localeCompare(b.path))).toMatchObject([
    { problem: 'ORPHAN_FILE', path: '2020/01/stray.png', bytes: 5 },
    { problem: 'MISSING_FILE', path: '2022/02/mug.jpg' },
  ]);
});
