import { useSite } from '../support/site.js';
import { builderFor, codeOf, idsIn } from './build.js';

const site = useSite('attic');
const { post, image, row, status } = builderFor(site);
async function json(...args) {
  const { code, stdout, stderr } = await site.cli('media', ...args, '--json');
  if (code !== 0) throw new Error(`media ${args[0]} ended with ${code}: ${stderr}`);
  return JSON.parse(stdout);
}
const made = {};

beforeAll(async () => {
  const { storage } = site.app.services;
  Object.assign(made, {
    unused: await image({ title: '=SUM(1)' }),
    used: await image(),
    guarded: await image({}, { _pressgate_protected: 1 }),
  });
  const elsewhere = '<img src="https://other.example/wp-content/uploads/2025/01/theirs.png">';
  made.holder = await post(
    { content: `${made.used.tag}<img src="/wp-content/uploads/2025/01/lost.png">${elsewhere}` },
    { _thumbnail_id: 987_654 },
  );
  made.attached = await image({ parentId: made.holder });
  await storage.put('2025/01/stray.png', Buffer.from('12345'));
  await storage.remove(made.used.files[0]);
});

test('the audit finds each kind of problem, with sizes', async () => {
  const { findings } = await json('audit');
  const own = findings.filter(({ path, mediaItemId }) => path?.startsWith('2025/') || mediaItemId === 987_654);
  expect(own.map(({ problem, path, bytes }) => [problem, path, bytes])).toEqual([
    ['UNUSED', made.guarded.files[1], made.guarded.bytes],
    ['UNUSED', made.unused.files[1], made.unused.bytes],
    ['ORPHAN_FILE', '2025/01/stray.png', 5],
    ['MISSING_FILE', made.used.files[0], 0],
    ['BROKEN_REFERENCE', null, 0],
    ['BROKEN_REFERENCE', '2025/01/lost.png', 0],
  ]);
});

test('the CSV keeps a title from becoming a formula', async () => {
  expect((await site.cli('media', 'audit', '--csv')).stdout).toContain(`${made.unused.bytes},'=SUM(1)`);
});

test('the audit and the unused media are queries too', async () => {
  const query = /* GraphQL */ `
    query AuditLibrary {
      mediaAudit(problems: [ORPHAN_FILE]) {
        totals {
          problem
          count
          bytes
        }
        findings {
          path
        }
      }
      unusedMediaItems(first: 2, search: "made", ignoreAttached: true) {
        hasNextPage
        nodes {
          databaseId
        }
      }
    }
  `;
  const { mediaAudit, unusedMediaItems } = await site.data(query, {}, 'admin');
  expect(mediaAudit).toEqual({
    totals: [{ problem: 'ORPHAN_FILE', count: 1, bytes: 5 }],
    findings: [{ path: '2025/01/stray.png' }],
  });
  expect([idsIn(unusedMediaItems.nodes), unusedMediaItems.hasNextPage]).toEqual([
    [made.attached.id, made.guarded.id],
    true,
  ]);
  expect(codeOf(await site.graphql(query, {}, 'author1'))).toBe('FORBIDDEN');
});

test('`media uses` takes an address, and names what it cannot find', async () => {
  expect(await json('uses', `https://attic.example${made.used.url}`)).toMatchObject([
    { holderId: made.holder, field: 'content' },
  ]);
  expect(await site.cli('media', 'uses', 'nothing.png')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"nothing.png"'),
  });
});

test('`media prune` changes nothing until it is confirmed, and `media restore` undoes it', async () => {
  const preview = await json('prune');
  expect(await row(made.unused.id)).toBeDefined();
  expect(await json('prune', '--confirm')).toEqual({ ...preview, dryRun: false });
  expect(preview.kept).toEqual([{ id: made.guarded.id, reason: 'PROTECTED' }]);
  expect([await row(made.unused.id), (await row(made.attached.id)).id]).toEqual([undefined, made.attached.id]);

  expect((await json('restore')).map(({ id }) => id)).toContain(made.unused.id);
  await json('restore', String(made.unused.id));
  expect(await status(made.unused)).toBe(200);
});
