import fs from 'node:fs';
import { SaxesParser } from 'saxes';
import { enqueue } from '../../src/store/jobs.js';
import { pressgate, scratchFolder } from '../support/command.js';
import { useSite } from '../support/site.js';
import { contentOf, fileOf, filesOf, HARBOR, importText, optionsOf } from './samples.js';

const harbor = useSite('harbor');
const QUERY = /* GraphQL */ `
  query AnswersAfterMoving {
    generalSettings {
      title
      url
      timezone
      dateFormat
    }
    posts(first: 100) {
      nodes {
        uri
        title
        isSticky
        date
        content
        author {
          node {
            name
            uri
          }
        }
        categories {
          nodes {
            uri
            count
          }
        }
      }
    }
    pages(first: 100) {
      nodes {
        uri
        isFrontPage
        isPostsPage
      }
    }
    mediaItems(first: 100) {
      nodes {
        mimeType
        sourceUrl
      }
    }
    menus {
      nodes {
        name
        locations
        menuItems {
          nodes {
            label
            uri
          }
        }
      }
    }
  }
`;
const env = { PRESSGATE_PUBLIC_URL: 'https://harbor.example' };
const config = JSON.parse(fs.readFileSync(`${HARBOR}/pressgate.config.json`, 'utf8'));

describe('an export', () => {
  const copy = useSite('blank', { env, config });
  let xml;
  beforeAll(async () => {
    await harbor.sql`update posts set content = ${'a]]>b\r\n\\ <item> &amp; '}, title = '  ' where id = 66`;
    await harbor.sql`insert into post_meta (owner_id, key, value) values (66, 'none', null), (66, 'lines', ${'a:1:{i:0;s:4:"a\r\nb";}'})`;
    await harbor.sql`insert into options (name, value) values ('woocommerce_stripe_settings', 'sk_private')`;
    await harbor.sql`update user_meta set value = ${'Two\r\n\tlines]]>\n'} where key = 'description'`;
    xml = (await harbor.cli('export')).stdout;
  });

  test('is well-formed XML without password hashes or the keys of plugins', async () => {
    const parser = new SaxesParser({ xmlns: true });
    let items = 0;
    parser.on('opentag', ({ name }) => (items += Number(name === 'item')));
    parser.write(xml).close();
    expect(items).toBe(330);
    expect(xml).not.toContain('sk_private');
    expect(xml).not.toContain((await contentOf(harbor)).users[0].passwordHash);
  });

  test("has each author on one line, which WordPress's simplest parser needs", () => {
    expect(xml.match(/^<wp:author>.*<\/wp:author>$/gm)).toHaveLength(10);
  });

  test('imports as the same content, which gives the same answers', async () => {
    expect(await importText(copy, xml, { uploads: `${HARBOR}/uploads` })).toMatchObject({ repaired: [], skipped: [] });
    const [before, after] = [await contentOf(harbor), await contentOf(copy)];
    for (const table of [
      'posts',
      'post_meta',
      'post_terms',
      'terms',
      'term_meta',
      'comments',
      'comment_meta',
      'product_attributes',
    ])
      expect(after[table]).toEqual(before[table]);
    expect(after.users).toEqual(before.users.map((user) => ({ ...user, passwordHash: '', activationKey: '' })));
    expect(before.user_meta).toEqual(expect.arrayContaining(after.user_meta));
    expect(await optionsOf(harbor)).toMatchObject(await optionsOf(copy));
    for (const login of [undefined, 'editor1'])
      expect(await copy.data(QUERY, {}, login)).toEqual(await harbor.data(QUERY, {}, login));
  });

  test('to a folder that is not there says so', async () => {
    expect(await harbor.cli('export', 'nowhere/site.xml')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Cannot write nowhere/site.xml: its folder does not exist. Make the folder'),
    });
  });
});

describe('a backup', () => {
  const other = useSite('attic', { env, config });
  const LONG_NAME = `2024/05/${'港'.repeat(70)}.jpg`;
  let archive;
  beforeAll(async () => {
    archive = `${scratchFolder()}/site.tar.gz`;
    await harbor.app.services.storage.put(LONG_NAME, Buffer.from('long'));
    await harbor.app.services.storage.put('.renditions/10/a.jpg', Buffer.alloc(0));
    await enqueue(harbor.system(), { name: 'later' }, { post_id: 7 }, { runAt: new Date('2099-01-01') });
    expect(await harbor.cli('backup', archive)).toMatchObject({ code: 0 });
  });

  test('replaces no site unless forced, and a damaged one replaces nothing', async () => {
    const before = [await contentOf(other), await filesOf(other)];
    const bytes = fs.readFileSync(archive);
    const flipped = Buffer.from(bytes).fill(0, bytes.length - 8, bytes.length - 4);
    expect((await other.cli('restore', archive)).stderr).toMatch('add --force');
    for (const content of [bytes.subarray(0, bytes.length >> 1), flipped, 'plain text'])
      expect(await other.cli('restore', fileOf(content), '--force')).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('whole Pressgate backup'),
      });
    expect([await contentOf(other), await filesOf(other)]).toEqual(before);
  });

  test('a wrong path is told before --force is asked for', async () => {
    expect(await other.cli('restore', 'nowhere.tar.gz')).toMatchObject({
      code: 1,
      stderr: 'error: There is no file nowhere.tar.gz.\n',
    });
    expect((await other.cli('restore', scratchFolder())).stderr).toContain('is a folder. Give the archive');
  });

  test('brings back the rows, the files, the search, the queued jobs and the next IDs', async () => {
    expect(await other.cli('restore', archive, '--force')).toMatchObject({ code: 0 });
    expect(await contentOf(other)).toEqual(await contentOf(harbor));
    expect(await filesOf(other)).toEqual(await filesOf(harbor));
    expect(await other.cli('query', 's=oyster')).toEqual(await harbor.cli('query', 's=oyster'));
    expect(
      await other.sql`select from graphile_worker._private_jobs where payload::jsonb = '{"post_id": 7}' and run_at > '2098-01-01'`,
    ).toHaveLength(1);
    expect((await other.sql`select nextval('posts_id_seq') as id`)[0].id).toBeGreaterThanOrEqual(1_000_000);
    expect(await other.data(QUERY)).toEqual(await harbor.data(QUERY));
  });

  test('restores into a new data folder with the embedded database', async () => {
    const embedded = { PRESSGATE_DATA_DIR: scratchFolder() };
    expect(await pressgate(['restore', archive], embedded)).toMatchObject({ code: 0 });
    expect((await pressgate(['export'], embedded)).stdout.match(/^<item>$/gm)).toHaveLength(330);
    expect(fs.readFileSync(`${embedded.PRESSGATE_DATA_DIR}/uploads/${LONG_NAME}`, 'utf8')).toBe('long');
  });
});
