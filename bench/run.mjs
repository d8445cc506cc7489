// Runs each workload on Pressgate and on its peers, one at a time, and checks that they give the same answers.
// npm run bench -- [--posts 100000] [--seconds 10] [--only archive,shop] [--keep DIR] [--no-peers] [--wpgraphql URL]
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ask, figure, graphqlRequest, measure, measureSlow, printTable } from './lib/load.mjs';
import { freePort, memoryOf, start, withProcesses } from './lib/processes.mjs';
import { prepareSite } from './lib/site.mjs';
import { startPostGraphile } from './peers/postgraphile.mjs';
import { startWordPress } from './peers/wordpress.mjs';
import { workloads } from './workloads.mjs';

const { values: flags } = parseArgs({
  options: {
    posts: { type: 'string', default: '100000' },
    seconds: { type: 'string', default: '10' },
    connections: { type: 'string', default: '16' },
    only: { type: 'string', default: Object.keys(workloads).join() },
    keep: { type: 'string' },
    'no-peers': { type: 'boolean' },
    wpgraphql: { type: 'string' },
  },
});
const load = { seconds: Number(flags.seconds), connections: Number(flags.connections) };
const CHECKED = [0, 7, 23, 58, 141];
const CACHED_REQUESTS = 50;

/** The part of an answer that every peer can give. */
const ESSENCES = {
  archive: ({ data }) => data.posts.nodes.map((post) => post.title),
  article: ({ data }) => (data.post ? [data.post.title] : []),
  shop: ({ data }) => data.products.nodes.map((product) => Number(product.price.replace(/&#?\w+;|[^\d.]/g, ''))),
};
const essenceOfIds = ({ data }) => data.wpQuery;

function graphqlPeer(name, server, route) {
  const requests = Object.entries(workloads).map(([workload, { query, variables }]) => [
    workload,
    { request: (n) => graphqlRequest(query, variables(n), route), essence: ESSENCES[workload] ?? essenceOfIds },
  ]);
  return { name, ...server, requests: Object.fromEntries(requests) };
}

/** WPGraphQL has no wpQuery field, so it gets the three pages. */
function wpgraphqlPeer(address) {
  const { origin, pathname, search } = new URL(address);
  const peer = graphqlPeer('WPGraphQL', { url: origin }, pathname + search);
  return { ...peer, requests: Object.fromEntries(Object.keys(ESSENCES).map((name) => [name, peer.requests[name]])) };
}

async function answersOf({ url, requests }, workload) {
  const { request, essence } = requests[workload];
  const answers = [];
  for (const n of CHECKED) answers.push(essence(await ask(url, request(n))));
  return answers;
}

async function timed({ name, url, pid }, requests) {
  // The PHP peers were warmed by the check of their answers.
  if (!pid) return { name, ...(await measureSlow(url, requests, load)) };
  await measure(url, requests, { ...load, seconds: Math.ceil(load.seconds / 2) }); // warms up
  const result = await measure(url, requests, load);
  assert.equal(result.refused + result.dropped, 0, `${name} failed some requests`);
  // Requests that were cut off at the end are still being worked on. This one waits behind them.
  await ask(url, Array.isArray(requests) ? requests[0] : requests(0));
  return { name, ...result, memory: pid && memoryOf(pid) };
}

async function ceilingFor(site, reply, requests) {
  const file = path.join(site.folder, 'reply.json');
  fs.writeFileSync(file, JSON.stringify(reply));
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = await start(
    process.execPath,
    [path.join(import.meta.dirname, 'peers/ceiling.mjs'), String(port), file],
    {},
    () => fetch(url),
  );
  return timed({ name: 'node:http', url, pid: server.pid }, requests).finally(() => server.stop());
}

await withProcesses(async () => {
  const site = await prepareSite(Number(flags.posts), flags.keep);
  const uncached = graphqlPeer('Pressgate, cache off', await site.serve({ PRESSGATE_CACHE: 'off' }));
  const cached = graphqlPeer('Pressgate, cache on', await site.serve());
  const peers = flags['no-peers'] ? [] : [await startWordPress(site), await startPostGraphile(site)];
  if (flags.wpgraphql) peers.push(wpgraphqlPeer(flags.wpgraphql));

  // V8 takes thousands of requests to optimize a server's code.
  for (const { url, requests } of [uncached, ...peers].filter((peer) => peer?.pid && peer.requests.article)) {
    await measure(url, requests.article.request, { ...load, seconds: 2 * load.seconds });
  }

  const rows = [];
  const add = (workload, { name, rate, median, p99, memory }, ratio = '') =>
    rows.push([workload, name, figure(rate), figure(median), figure(p99), memory ?? '', ratio]);

  for (const workload of flags.only.split(',')) {
    console.error(`Running ${workload}`);
    const { request } = uncached.requests[workload];
    const able = peers.filter((peer) => peer?.requests[workload]);
    const expected = await answersOf(uncached, workload);
    for (const peer of [cached, cached, ...able])
      assert.deepEqual(await answersOf(peer, workload), expected, `${peer.name} differs on ${workload}`);

    const ours = await timed(uncached, request);
    add(workload, ours);
    for (const peer of able) {
      const theirs = await timed(peer, peer.requests[workload].request);
      add('', theirs, `cache off is ${figure(ours.rate / theirs.rate)} times this`);
    }
    if (flags['no-peers']) continue;
    const repeated = Array.from({ length: CACHED_REQUESTS }, (_, n) => request(n));
    const [hits, ceiling] = [
      await timed(cached, repeated),
      await ceilingFor(site, await ask(cached.url, request(0)), repeated),
    ];
    add('', hits, `${Math.round((100 * hits.rate) / ceiling.rate)}% of node:http`);
    add('', ceiling);
  }

  console.log(
    `${flags.posts} posts, ${load.connections} connections, ${load.seconds} s each, Node.js ${process.versions.node}, ${os.availableParallelism()} cores (${os.cpus()[0].model})\n`,
  );
  printTable(['Workload', 'Server', 'Requests/s', 'Median ms', '99th ms', 'Memory MB', 'Ratio'], rows);
});
