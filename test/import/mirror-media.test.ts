import { describeReport } from '../../src/cli/import/describe-report.js';
import { registerOutsideUse, releaseOutsideUse, setProtection } from '../../src/deletion/uses/hold-media.js';
import { setMeta } from '../../src/store/meta.js';
import { write } from '../../src/store/write.js';
import { attachment, dumpOf, folderOf, importText, insert, post, titlesOf, useEmptySite } from './samples.js';

const site = useEmptySite();
const IMAGE = '<img src="https://quay.example/wp-content/uploads/2024/05/pier-150x150.jpg">';
const NEWSLETTER = { service: 'newsletter', reference: '42' };
const TERM =
  insert('wp_terms', [{ term_id: 3, name: 'Sea', slug: 'sea' }]) +
  insert('wp_term_taxonomy', [{ term_taxonomy_id: 3, term_id: 3, taxonomy: 'category' }]);

const sourceOf = ({ posts = [post(1)], meta = [] } = {}) => dumpOf({ posts, meta, more: TERM });
const withPier = ({ posts = [post(1)], meta = [] } = {}) =>
  sourceOf({ posts: [...posts, attachment(20)], meta: [...meta, [20, '_wp_attached_file', '2024/05/pier.jpg']] });
const mirror = (source = sourceOf(), options = {}) => importText(site, source, { mirror: true, ...options });
const editMeta = (kind, id, values) => write(site.system(), (tx) => setMeta(tx, kind, id, values));
const edit = (change, statement) =>
  write(site.system(), async (tx) => {
    await statement(tx.sql);
    tx.record({ action: 'updated', ...change });
  });

const writePost = () =>
  edit(
    { kind: 'post', id: 900, type: 'post' },
    (sql) => sql`
      insert into posts (id, type, status, date, modified, content) values (900, 'post', 'draft', now(), now(), ${IMAGE})`,
  );

describe.each([
  ['used by post 900', writePost],
  [
    'used by post 1',
    () => edit({ kind: 'post', id: 1, type: 'post' }, (sql) => sql`update posts set content = ${IMAGE} where id = 1`),
  ],
  ['used by term 3', () => editMeta('term', 3, { thumbnail_id: '20' })],
  [
    'used by option site_icon',
    () => edit({ kind: 'option', id: 'site_icon' }, (sql) => sql`insert into options values ('site_icon', '20')`),
  ],
  ['used by service newsletter', () => registerOutsideUse(site.system(), 20, NEWSLETTER)],
])('an image that the source deleted, but is %s here,', (reason, use) => {
  test('is kept and served, and each mirror reports it', async () => {
    await importText(site, withPier(), { uploads: folderOf({ '2024/05/pier.jpg': 'pier' }) });
    await use();
    for (const brief of [false, true]) {
      const report = await mirror();
      expect([report.changes, report.keptMedia]).toEqual([{}, [{ id: 20, reasons: [reason] }]]);
      expect(describeReport(report, { seconds: 1, brief })).toContain(`attachment 20: ${reason}`);
    }
    expect(await (await site.fetch('/wp-content/uploads/2024/05/pier.jpg')).text()).toBe('pier');
  });
});

test('a kept image goes with the first mirror after its last use has ended', async () => {
  await importText(site, withPier());
  await registerOutsideUse(site.system(), 20, NEWSLETTER);
  await mirror();
  await releaseOutsideUse(site.system(), 20, NEWSLETTER);
  expect(await mirror()).toMatchObject({ changes: { post: { removed: 1 } }, keptMedia: [] });
  expect(await titlesOf(site)).not.toHaveProperty('20');
});

test('--overwrite removes neither a protected image nor one that a post made here uses', async () => {
  await importText(site, withPier({ posts: [post(1), attachment(21)] }));
  await writePost();
  await setProtection(site.system(), 21, true);
  expect((await mirror(sourceOf(), { overwrite: true })).keptMedia).toEqual([
    { id: 20, reasons: ['used by post 900'] },
    { id: 21, reasons: ['marked as protected'] },
  ]);
});

test('a use that the same run takes away does not keep an image, though its post was edited here', async () => {
  await importText(site, withPier({ meta: [[1, '_thumbnail_id', '20']] }));
  await editMeta('post', 1, { mood: 'calm' });
  expect(await mirror()).toMatchObject({ changes: { post: { removed: 1 } }, keptMedia: [] });
});

test('a kept video keeps its poster, and what is kept is no part of a large removal', async () => {
  const ids = Array.from({ length: 15 }, (_, index) => index + 21);
  await importText(
    site,
    withPier({ posts: [post(1), ...ids.map(attachment)], meta: ids.map((id) => [id - 1, '_thumbnail_id', `${id}`]) }),
  );
  await writePost();
  expect((await mirror()).keptMedia.map(({ id }) => id)).toEqual([20, ...ids]);
});
