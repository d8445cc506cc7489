import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { publish, send, titleOf } from '../support/client.js';
import { eventually, pressgate, scratchFolder, serve } from '../support/command.js';

// The folder is closed to other accounts, as /root is, so that under root PostgreSQL must get in all the same.
const closedFolder = () => fs.mkdtempSync(path.join(scratchFolder(), 'home-'));
const postmasterOf = (env) =>
  Number.parseInt(fs.readFileSync(path.join(env.PRESSGATE_DATA_DIR, 'postgres/postmaster.pid'), 'utf8'));
const isRunning = (env) => fs.existsSync(path.join(env.PRESSGATE_DATA_DIR, 'postgres/postmaster.pid'));
const tokenOf = (server) => /Bearer (\S+)"/.exec(server.output.stdout)[1];

describe('the demo on the embedded database', () => {
  const env = {};
  let server;
  let postId;
  beforeAll(async () => {
    env.PRESSGATE_DATA_DIR = path.join(closedFolder(), 'a data folder');
    server = await serve(env, ['--demo']);
  });
  afterAll(() => server.stop());

  test('it has posts, pages, a shop, users, and an image that two posts share', async () => {
    const { data } = await send(
      server.url,
      /* GraphQL */ `
        query DemoOverview {
          posts {
            nodes {
              featuredImage {
                node {
                  sourceUrl
                }
              }
            }
          }
          pages {
            totalCount
          }
          products {
            nodes {
              __typename
            }
          }
          users {
            totalCount
          }
        }
      `,
    );
    const images = data.posts.nodes.map((post) => post.featuredImage.node.sourceUrl);
    expect(new Set(images).size).toBe(images.length - 1);
    expect((await fetch(images[0])).headers.get('content-type')).toBe('image/jpeg');
    expect(data.products.nodes.map((product) => product.__typename)).toContain('VariableProduct');
    expect(Math.min(data.pages.totalCount, data.users.totalCount)).toBeGreaterThan(1);
  });

  test('GraphiQL loads nothing from elsewhere, and each of its examples works with the printed token', async () => {
    const page = await (await fetch(`${server.url}/graphql`, { headers: { accept: 'text/html' } })).text();
    expect(page).not.toMatch(/<(script|link)[^>]+(src|href)="https?:/);
    expect(page).toContain('deletePost');
    const { EXAMPLES } = await import('../../src/graphql/examples.js');
    for (const example of EXAMPLES)
      expect((await send(server.url, example, {}, tokenOf(server))).errors).toBeUndefined();
  });

  test('a command that comes and goes leaves the server its database', async () => {
    expect((await pressgate(['user', 'list'], env)).stdout).toContain('admin');
    postId = await publish(server.url, 'Kept', tokenOf(server));
    expect(await titleOf(server.url, postId)).toBe('Kept');
  });

  test('Ctrl-C stops PostgreSQL too, and a second start keeps the data', async () => {
    expect(await server.stop('SIGINT')).toBe(0);
    expect(isRunning(env)).toBe(false);
    server = await serve(env, ['--demo']);
    expect(await titleOf(server.url, postId)).toBe('Kept');
  });

  test('the server restarts an embedded database that has died', async () => {
    process.kill(postmasterOf(env), 'SIGKILL');
    expect(await eventually(() => publish(server.url, 'After', tokenOf(server)), 60_000)).toBeGreaterThan(postId);
  });

  test.each([
    ['the server', false],
    ['the server and PostgreSQL', true],
  ])('a start after kill -9 of %s recovers, and then stops cleanly', async (_, both) => {
    await server.stop('SIGKILL');
    if (both) process.kill(postmasterOf(env), 'SIGKILL');
    server = await serve(env, ['--demo']);
    expect(await titleOf(server.url, postId)).toBe('Kept');
    await server.stop();
    expect(isRunning(env)).toBe(false);
    server = await serve(env, ['--demo']);
  });
});

describe('a start that cannot succeed names the cause', () => {
  async function failureOf(args, variables) {
    const { code, stderr } = await pressgate(['serve', ...args], {
      PRESSGATE_DATA_DIR: scratchFolder(),
      PORT: '0',
      ...variables,
    });
    expect(code).toBe(1);
    expect(stderr).not.toMatch(/\n\s+at /);
    return stderr;
  }
  function configFile(text) {
    const file = path.join(scratchFolder(), 'config.json');
    fs.writeFileSync(file, text);
    return { PRESSGATE_CONFIG: file };
  }

  test('a busy port', async () => {
    const other = net.createServer().listen(0, '127.0.0.1');
    await once(other, 'listening');
    expect(await failureOf(['--port', String(other.address().port)])).toMatch(
      /another program is using that port.*--port/,
    );
    other.close();
  });

  test('a database that is down', async () => {
    const { freePort } = await import('../support/system-postgres.mjs');
    const stderr = await failureOf([], {
      DATABASE_URL: `postgres://someone:hunter2@127.0.0.1:${await freePort()}/site`,
    });
    expect(stderr).toMatch(/Cannot use PostgreSQL at 127.0.0.1.*DATABASE_URL/);
    expect(stderr).not.toContain('hunter2');
  });

  test.each([
    ['a mistyped key', '{"postType": {}}', /Unknown key "postType". Did you mean "postTypes"\?/],
    ['a wrong value', '{"imageSizes": {"card": {"width": "wide"}}}', /imageSizes.card.width: .*number/],
    ['broken JSON', '{"postTypes": ', /Cannot read the config file .*config.json/],
  ])('%s in the config', async (_, text, message) => {
    expect(await failureOf([], configFile(text))).toMatch(message);
  });

  test('a bad variable or flag', async () => {
    expect(await failureOf([], { PRESSGATE_CACHE: 'no' })).toContain('PRESSGATE_CACHE');
    expect(await failureOf(['--prot', '1'])).toContain('Did you mean --port?');
  });
});
