// PostGraphile on Pressgate's own tables. It renders nothing, checks no rights, and cannot filter across a relation,
// so it answers two of the workloads, and the article without its menu or the address of its image.
import fs from 'node:fs';
import path from 'node:path';
import { readPassword, runningPort, SUPERUSER } from '../../dist/db/embedded/cluster.js';
import { ask, graphqlRequest } from '../lib/load.mjs';
import { freePort, start } from '../lib/processes.mjs';
import { workloads } from '../workloads.mjs';

const CLI = path.join(import.meta.dirname, 'node_modules/postgraphile/cli.js');

const ARTICLE = `query ($id: BigInt) { allPosts(condition: {id: $id, status: "publish"}) { nodes {
  title date content userByAuthorId { displayName } postTermsByPostId { nodes { termByTermId { taxonomy name slug } } }
  postMetasByOwnerId(condition: {key: "_thumbnail_id"}) { nodes { value } } } } }`;
const PAGE = `query ($offset: Int) { allPosts(first: 20, offset: $offset, orderBy: [DATE_DESC, ID_DESC], condition: {type: "post", status: "publish"}) {
  totalCount nodes { id } } }`;

// Our index is on the folded slug, which PostGraphile cannot use. It is given the ID, which is quicker still.
const idOf = (slug, posts) => String(10_000 + Math.ceil(posts / 5) + Number(slug.replace('story-', '')));

const requestsFor = (posts) => ({
  article: {
    request: (n) => graphqlRequest(ARTICLE, { id: idOf(workloads.article.variables(n).slug, posts) }),
    essence: ({ data }) => data.allPosts.nodes.map((post) => post.title),
  },
  'deep-page': {
    request: (n) => graphqlRequest(PAGE, { offset: (workloads['deep-page'].variables(n).args.paged - 1) * 20 }),
    essence: ({ data: { allPosts } }) => ({
      ids: allPosts.nodes.map((post) => Number(post.id)),
      foundPosts: allPosts.totalCount,
    }),
  },
});

/** A Pressgate server must be running on the site, since it holds the database open. */
export async function startPostGraphile({ dataDir, posts }) {
  if (!fs.existsSync(CLI)) {
    console.error('Without PostGraphile: npm ci --prefix bench/peers');
    return undefined;
  }
  const cluster = path.join(dataDir, 'postgres');
  const DATABASE_URL = `postgres://${SUPERUSER}:${await readPassword(cluster)}@127.0.0.1:${await runningPort(cluster)}/postgres`;
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const args = [
    CLI,
    '--host',
    '127.0.0.1',
    '--port',
    String(port),
    '--disable-query-log',
    '--disable-graphiql',
    '--disable-default-mutations',
  ];
  const options = { cwd: import.meta.dirname, env: { PATH: process.env.PATH, NODE_ENV: 'production', DATABASE_URL } };
  const { pid } = await start(process.execPath, args, options, () => ask(url, graphqlRequest('{ __typename }')));
  return { name: 'PostGraphile 4.14', url, pid, requests: requestsFor(posts) };
}
