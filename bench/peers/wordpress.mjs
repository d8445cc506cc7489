// Debian's WordPress on MariaDB, with opcache, holding the same dump.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { freePort, run, start } from '../lib/processes.mjs';
import { unlessDone } from '../lib/site.mjs';
import { workloads } from '../workloads.mjs';

const NEEDED = ['/usr/share/wordpress/wp-settings.php', '/usr/sbin/mariadbd', '/usr/bin/php'];

const rest = (route, parameters) => ({
  method: 'GET',
  path: `/?${new URLSearchParams({ rest_route: `/wp/v2/${route}`, ...parameters })}`,
});
const direct = (name) => ({
  request: (n) => ({ method: 'POST', path: '/wp-query', body: JSON.stringify(workloads[name].variables(n).args) }),
  essence: (reply) => reply,
});
const titles = (posts) => posts.map((post) => post.title.rendered);
const LINKS = '_links,_embedded';

// The REST API gives the menu to administrators only, so the article comes without it.
const REQUESTS = {
  archive: {
    request: (n) =>
      rest('posts', {
        category_slug: workloads.archive.variables(n).category,
        _embed: 'author,wp:term,wp:featuredmedia',
        _fields: `id,title,link,date,excerpt,${LINKS}`,
      }),
    essence: titles,
  },
  article: {
    request: (n) =>
      rest('posts', {
        slug: workloads.article.variables(n).slug,
        _embed: 'author,wp:term,wp:featuredmedia',
        _fields: `title,date,content,${LINKS}`,
      }),
    essence: titles,
  },
  shop: {
    request: (n) =>
      rest('product', {
        category_slug: workloads.shop.variables(n).category,
        per_page: 24,
        _embed: 'wp:featuredmedia',
        _fields: `title,slug,meta,${LINKS}`,
      }),
    essence: (products) => products.map((product) => Number(product.meta._price)),
  },
  facets: direct('facets'),
  search: direct('search'),
  'deep-page': direct('deep-page'),
};

export async function startWordPress({ folder, dump }) {
  if (!NEEDED.every((file) => fs.existsSync(file))) {
    console.error('Without WordPress: apt-get install wordpress mariadb-server php-cli php-mysql php-opcache');
    return undefined;
  }
  const [mariadbPort, port] = [await freePort(), await freePort()];
  const data = ['--no-defaults', `--datadir=${path.join(folder, 'mariadb')}`, `--user=${os.userInfo().username}`];
  const client = (args, options) =>
    run('mariadb', ['--no-defaults', '--host=127.0.0.1', `--port=${mariadbPort}`, '--user=root', ...args], options);
  await unlessDone(folder, 'mariadb', () =>
    run('mariadb-install-db', [...data, '--auth-root-authentication-method=normal']),
  );
  // The buffer pool holds the whole site.
  const settings = [
    `--port=${mariadbPort}`,
    '--bind-address=127.0.0.1',
    `--socket=${path.join(folder, 'mariadb.sock')}`,
    '--innodb-buffer-pool-size=2G',
  ];
  await start('/usr/sbin/mariadbd', [...data, ...settings], {}, () => client(['--execute=select 1']));
  await unlessDone(folder, 'wordpress', async () => {
    await client(['--execute=drop database if exists site; create database site']);
    await client(['site'], { stdin: fs.openSync(dump) });
    await client([
      'site',
      '--execute=analyze table wp_posts, wp_postmeta, wp_term_relationships, wp_term_taxonomy, wp_terms',
    ]);
  });

  const url = `http://127.0.0.1:${port}`;
  const env = {
    ...process.env,
    BENCH_FOLDER: folder,
    BENCH_MARIADB_PORT: mariadbPort,
    PHP_CLI_SERVER_WORKERS: 2 * os.availableParallelism(),
  };
  const php = [
    '-q',
    '-d',
    'opcache.enable_cli=1',
    '-d',
    'opcache.validate_timestamps=0',
    '-S',
    `127.0.0.1:${port}`,
    path.join(import.meta.dirname, 'wordpress.php'),
  ];
  await start('php', php, { env }, async () => (await fetch(url + rest('types').path)).ok);
  const version = /wp_version = '(.*)'/.exec(
    fs.readFileSync('/usr/share/wordpress/wp-includes/version.php', 'utf8'),
  )[1];
  return { name: `WordPress ${version}`, url, requests: REQUESTS };
}
