import { lockUndo } from '../../src/deletion/undo/purge.js';
import { importRows } from '../../src/import/import-rows.js';
import { writeInstallation } from '../../src/store/installation.js';
import { eventually } from '../support/command.js';
import {
  attachment,
  contentOf,
  dumpOf,
  filesOf,
  folderOf,
  HARBOR,
  importPaths,
  importText,
  insert,
  item,
  optionsOf,
  post,
  titlesOf,
  useEmptySite,
  wxrOf,
} from './samples.js';

const site = useEmptySite();
const posts = (count) => Array.from({ length: count }, (_, index) => post(index + 1));
const retitled = (title) => dumpOf({ posts: [post(1, { post_title: title }), post(2)] });
const editLocally = () => site.sql`update posts set title = 'Ours' where id = 1`;

test.each(['site.sql', 'site.xml'])('importing %s again changes nothing', async (name) => {
  const again = () => importPaths(site, [`${HARBOR}/${name}`], { uploads: `${HARBOR}/uploads`, mirror: true });
  await again();
  const before = await contentOf(site);
  expect(await again()).toMatchObject({ changes: {}, localEdits: [], files: { copied: 0, replaced: 0 } });
  expect(await contentOf(site)).toEqual(before);
});

test('an export file after a dump of the same site takes nothing away', async () => {
  await importPaths(site, [`${HARBOR}/site.sql`]);
  const { post_meta: _, ...before } = await contentOf(site);
  await importPaths(site, [`${HARBOR}/site.xml`]);
  expect(await contentOf(site)).toMatchObject(before);
  await expect(importPaths(site, [`${HARBOR}/site.xml`], { mirror: true })).rejects.toThrow('came from a database');
});

test('what changed is updated, with its derived data, and what is gone stays until a mirror', async () => {
  await importText(
    site,
    dumpOf({
      posts: posts(3),
      meta: [
        [1, 'a', '1'],
        [1, 'b', '2'],
      ],
      options: { blogname: 'Old' },
    }),
  );
  const later = dumpOf({
    posts: [post(1), post(2, { post_title: 'New' }), attachment(4)],
    meta: [
      [1, '_thumbnail_id', '4'],
      [1, 'b', '2'],
    ],
    options: { blogname: 'New' },
  });

  expect((await importText(site, later)).changes).toEqual({
    post: { added: 1, updated: 2, removed: 0, leftOver: 1 },
    option: { added: 0, updated: 1, removed: 0, leftOver: 0 },
  });
  expect(await titlesOf(site)).toEqual({ 1: 'Post 1', 2: 'New', 3: 'Post 3', 4: 'Post 4' });
  expect((await contentOf(site)).post_meta.map(({ key }) => key)).toEqual(['_thumbnail_id', 'b']);
  expect(await site.sql`select from media_references where holder_id = 1 and target_id = 4`).toHaveLength(1);
  expect(site.system().site.option('blogname')).toBe('New');

  expect((await importText(site, later, { mirror: true })).changes.post).toMatchObject({ removed: 1, leftOver: 0 });
  expect(await titlesOf(site)).not.toHaveProperty('3');
});

test('a mirror removes media through undo, and its file stays until then', async () => {
  const uploads = folderOf({ '2024/05/pier.jpg': 'pier' });
  await importText(
    site,
    dumpOf({ posts: [post(1), attachment(2)], meta: [[2, '_wp_attached_file', '2024/05/pier.jpg']] }),
    { uploads },
  );
  const { warnings } = await importText(site, dumpOf({ meta: [[1, '_thumbnail_id', '2']] }), { mirror: true });
  expect(warnings).toMatchObject([{ what: expect.stringContaining('still used'), examples: ['2'] }]);
  expect(await titlesOf(site)).toEqual({ 1: 'Post 1' });
  expect(await filesOf(site)).toEqual({ '2024/05/pier.jpg': 'pier' });
  expect(await site.cli('media', 'restore', '2')).toMatchObject({ code: 0 });
  expect(await titlesOf(site)).toHaveProperty('2');
});

test('an import waits for a purge, and so brings back a file that the purge was removing', async () => {
  const uploads = folderOf({ '2024/05/pier.jpg': 'pier' });
  const dump = dumpOf({ posts: [post(1), attachment(2)], meta: [[2, '_wp_attached_file', '2024/05/pier.jpg']] });
  await importText(site, dump, { uploads });
  let again;
  await site.sql.begin(async (sql) => {
    await lockUndo(sql);
    again = importText(site, dump, { uploads, overwrite: true });
    const waiting = () =>
      site.sql`select from pg_stat_activity where datname = current_database() and wait_event = 'advisory'`;
    await eventually(async () => (await waiting()).length > 0);
    await site.app.services.storage.remove('2024/05/pier.jpg');
  });
  await again;
  expect(await filesOf(site)).toEqual({ '2024/05/pier.jpg': 'pier' });
});

test('a run that would remove a large share stops until it is allowed', async () => {
  await importText(site, dumpOf({ posts: posts(40) }));
  const shrunk = dumpOf({ posts: posts(20) });
  await expect(importText(site, shrunk, { mirror: true })).rejects.toThrow(/20 of the 40 posts.*--allow-large-removal/);
  expect(Object.keys(await titlesOf(site))).toHaveLength(40);
  await importText(site, shrunk, { mirror: true, allowLargeRemoval: true });
  expect(Object.keys(await titlesOf(site))).toHaveLength(20);
});

test('a dump that lost its meta table does not take the meta away', async () => {
  await importText(site, dumpOf({ posts: posts(20), meta: posts(20).map(({ ID }) => [ID, 'a', 'b']) }));
  await expect(importText(site, dumpOf({ posts: posts(20) }))).rejects.toThrow('20 of the 20 post meta keys');
});

describe('a local edit', () => {
  beforeEach(() => importText(site, retitled('Theirs')));

  test("stays beside the source's changes to other parts of the post", async () => {
    await editLocally();
    const report = await importText(
      site,
      retitled('Theirs') + insert('wp_postmeta', [{ post_id: 1, meta_key: 'a', meta_value: 'b' }]),
    );
    expect(report.localEdits).toEqual([]);
    expect(await contentOf(site)).toMatchObject({ posts: [{ title: 'Ours' }, {}], post_meta: [{ key: 'a' }] });
  });

  test('is kept and reported when the source changed the same part, until it is overwritten on request', async () => {
    await editLocally();
    const edit = { kind: 'post', id: 1, parts: ['fields'] };
    expect((await importText(site, retitled('Newer'))).localEdits).toEqual([{ ...edit, outcome: 'kept' }]);
    expect((await titlesOf(site))[1]).toBe('Ours');
    expect((await importText(site, retitled('Newer'), { overwrite: true })).localEdits).toEqual([
      { ...edit, outcome: 'overwritten' },
    ]);
    expect((await titlesOf(site))[1]).toBe('Newer');
  });

  test('keeps a post that the source deleted, with a report', async () => {
    await editLocally();
    const { localEdits } = await importText(site, dumpOf({ posts: [post(2)] }), { mirror: true });
    expect(localEdits).toMatchObject([{ id: 1, outcome: 'kept' }]);
    expect((await titlesOf(site))[1]).toBe('Ours');
  });

  test('that deleted a post or made one outlasts a mirror', async () => {
    await site.sql`delete from posts where id = 1`;
    const [{ id }] =
      await site.sql`insert into posts (type, status, date, modified, title) values ('post', 'draft', now(), now(), 'Ours') returning id`;
    await importText(site, retitled('Theirs') + insert('wp_posts', [post(3)]), { mirror: true });
    expect(await titlesOf(site)).toEqual({ 2: 'Post 2', 3: 'Post 3', [id]: 'Ours' });
  });

  test("to a user gives way to the source's, with a report", async () => {
    const withPassword = (user_pass) =>
      retitled('Theirs') + insert('wp_users', [{ ID: 1, user_login: 'ann', user_pass }]);
    await importText(site, withPassword('old'));
    await site.sql`update users set password_hash = 'old, hashed anew'`;
    expect((await importText(site, withPassword('new'))).localEdits).toMatchObject([
      { kind: 'user', outcome: 'overwritten' },
    ]);
    expect((await contentOf(site)).users[0].passwordHash).toBe('new');
  });
});

test('a mirror reports what was made here and loses its post, parent, author or term, and that stays readable', async () => {
  const ann = insert('wp_users', [{ ID: 1, user_login: 'ann' }]);
  const going =
    insert('wp_users', [{ ID: 2, user_login: 'bo' }]) +
    insert('wp_terms', [{ term_id: 3, name: 'Sea', slug: 'sea' }]) +
    insert('wp_term_taxonomy', [{ term_taxonomy_id: 3, term_id: 3, taxonomy: 'category' }]);
  await importText(site, dumpOf({ posts: posts(2), more: ann + going }));
  await site.sql`
    insert into posts (id, type, status, date, modified, parent_id, author_id) values (900, 'post', 'publish', now(), now(), 2, 2)`;
  await site.sql`insert into post_terms (post_id, term_id) values (900, 3)`;
  await site.sql`insert into comments (id, post_id, date, approved) values (901, 2, now(), '1')`;

  const { warnings } = await importText(site, dumpOf({ more: ann }), { mirror: true });
  expect(warnings.map(({ what, examples }) => `${examples}: ${what}`)).toEqual([
    '901: comments whose post the source has deleted',
    '900: posts whose author the source has deleted',
    '900: posts whose parent the source has deleted',
    '900: posts with a term that the source has deleted',
  ]);
  expect(await (await site.fetch('/wp-json/wp/v2/posts/900')).json()).toMatchObject({ id: 900, categories: [] });
  expect(await (await site.fetch('/wp-json/wp/v2/comments')).json()).toEqual([]);
});

test('a different site is refused, and a moved one is taken on request', async () => {
  await importText(site, dumpOf({ posts: posts(6) }));
  const moved = dumpOf({ posts: posts(6), home: 'https://pier.example' });
  const other = dumpOf({ posts: posts(6).map(({ ID }) => attachment(ID)) });
  await expect(importText(site, moved)).rejects.toThrow(/holds https:\/\/quay.example.*different site/);
  await expect(importText(site, other)).rejects.toThrow('stand for other posts');
  await importText(site, dumpOf({ posts: posts(6), home: 'http://www.quay.example/' }));
  await importText(site, moved, { moved: true });
  expect((await optionsOf(site)).home).toBe('https://pier.example');
});

test('a later export that only mentions a term leaves what is known of it', async () => {
  const mention = '<category domain="post_tag" nicename="sea">Sea</category>';
  const declared =
    '<wp:tag><wp:term_id>4</wp:term_id><wp:tag_slug>sea</wp:tag_slug><wp:tag_description>Wet</wp:tag_description></wp:tag>';
  await importText(site, wxrOf([declared, item(1, {}, mention)]));
  await importText(site, wxrOf(item(2, {}, mention)));
  expect((await contentOf(site)).terms).toMatchObject([{ id: 4, description: 'Wet', count: 2 }]);
});

test('a real site takes the place of the demo, files and all', async () => {
  const rows = {
    posts: [
      { id: 1, date: '2024-01-01 00:00:00' },
      { id: 9, date: '2024-01-01 00:00:00' },
    ],
    users: [{ id: 1, login: 'demo', slug: 'demo' }],
  };
  await importRows(site.system(), rows, { uploads: folderOf({ 'a.jpg': 'demo', 'b.jpg': 'demo' }) });
  await writeInstallation(site.sql, 'demo', true);
  expect(await importText(site, dumpOf(), { uploads: folderOf({ 'a.jpg': 'real' }) })).toMatchObject({
    replacedDemo: true,
  });
  expect(await contentOf(site)).toMatchObject({ posts: [{ title: 'Post 1' }], users: [] });
  expect(await filesOf(site)).toEqual({ 'a.jpg': 'real' });
  await expect(importText(site, dumpOf({ home: 'https://other.example' }))).rejects.toThrow('different site');
});

test('an account made before the first import survives it', async () => {
  await site.sql`insert into users (id, login, slug) values (1, 'early', 'early')`;
  await site.sql`insert into user_meta (owner_id, key, value) values (1, 'nickname', 'Early')`;
  await importText(site, dumpOf({ more: insert('wp_users', [{ ID: 1, user_login: 'ann' }]) }));
  const { users, user_meta: meta } = await contentOf(site);
  expect(users).toMatchObject([
    { id: 1, login: 'ann' },
    { id: meta[0].ownerId, login: 'early' },
  ]);
});

test('readers see the old site until the commit, and a second import is told to wait', async () => {
  await importText(site, retitled('Old'));
  const other = await site.sql.reserve();
  // Holds the import at its last write, when the posts have already changed.
  await other`begin`;
  await other`select from installation where name = 'import' for update`;
  const importing = importText(site, retitled('New'));
  try {
    await eventually(
      async () =>
        (await site.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`)
          .length,
    );
    expect((await titlesOf(site))[1]).toBe('Old');
    await expect(importText(site, retitled('Other'))).rejects.toThrow('Another import');
  } finally {
    await other`rollback`;
    other.release();
  }
  await importing;
  expect((await titlesOf(site))[1]).toBe('New');
});
