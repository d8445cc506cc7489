// How costs grow from 10,000 to 100,000 posts, and how the larger site starts, lasts and takes 200 connections.
// npm run bench:growth -- [--keep DIR] [--soak-seconds 600]. It deletes some of the generated posts.
import { parseArgs } from 'node:util';
import { ask, figure, graphqlRequest, measure, percentile, printTable } from './lib/load.mjs';
import { memoryOf, withProcesses } from './lib/processes.mjs';
import { prepareSite } from './lib/site.mjs';
import { workloads } from './workloads.mjs';

const { values: flags } = parseArgs({
  options: { keep: { type: 'string' }, 'soak-seconds': { type: 'string', default: '600' } },
});
const SAMPLES = 100;
const PAGE = `query ($after: String, $first: Int = 10, $where: RootQueryToPostConnectionWhereArgs) {
  posts(first: $first, after: $after, where: $where) { pageInfo { endCursor } nodes { databaseId title uri } } }`;
const DELETE = 'mutation ($id: ID!) { deletePost(input: {id: $id, forceDelete: true}) { deletedId } }';
const UPDATE =
  'mutation ($id: ID!, $order: Int) { updatePost(input: {id: $id, menuOrder: $order}) { clientMutationId } }';

const signed = (request, token) => ({ ...request, headers: { ...request.headers, authorization: `Bearer ${token}` } });
const workload = (name, n) => graphqlRequest(workloads[name].query, workloads[name].variables(n));
const mixed = (n) => workload(Object.keys(workloads)[n % 6], Math.floor(n / 6));

/** The median time of one request at a time, in milliseconds. */
async function median(url, request) {
  const times = [];
  for (let n = 0; n < SAMPLES; n++) {
    const began = performance.now();
    await ask(url, request(n));
    times.push(performance.now() - began);
  }
  return percentile(times.slice(SAMPLES / 2), 0.5);
}

async function costsOf(site, token) {
  const { url, stop } = await site.serve({ PRESSGATE_CACHE: 'off' });
  const halfway = { where: { dateQuery: { before: { year: 2019 } } }, first: SAMPLES };
  const { pageInfo, nodes } = (await ask(url, graphqlRequest(PAGE, halfway))).data.posts;
  const costs = {
    'A single post': await median(url, (n) => graphqlRequest(workloads.article.query, { slug: `story-${n * 50}` })),
    'A first page': await median(url, () => graphqlRequest(PAGE)),
    'A cursor page, half way down': await median(url, () => graphqlRequest(PAGE, { after: pageInfo.endCursor })),
    'A deletion with its images': await median(url, (n) =>
      signed(graphqlRequest(DELETE, { id: nodes[n].databaseId }), token),
    ),
  };
  await stop();
  return costs;
}

/** The median of seven starts, in seconds from the command to the first answer. */
async function startTime(site) {
  const times = [];
  for (let n = 0; n < 7; n++) {
    const began = performance.now();
    const server = await site.serve();
    await ask(server.url, workload('article', 0));
    times.push((performance.now() - began) / 1000);
    await server.stop();
  }
  return percentile(times, 0.5);
}

/** Reads of every kind, with a write each second. Resolves to the server's memory after each tenth of the time. */
async function soak(server, token) {
  const id = (await ask(server.url, graphqlRequest(PAGE))).data.posts.nodes[0].databaseId;
  let order = 0;
  const writing = setInterval(
    () => ask(server.url, signed(graphqlRequest(UPDATE, { id, order: ++order }), token)),
    1000,
  );
  const memory = [];
  for (let part = 0; part < 10; part++) {
    await measure(server.url, (n) => mixed(n + part * 100_003), {
      seconds: flags['soak-seconds'] / 10,
      connections: 16,
    });
    memory.push(memoryOf(server.pid));
  }
  clearInterval(writing);
  return memory;
}

await withProcesses(async () => {
  const sites = [await prepareSite(10_000, flags.keep), await prepareSite(100_000, flags.keep)];
  const tokenOf = async (site) => (await site.command('user', 'token', 'admin')).trim();
  const [small, large] = [
    await costsOf(sites[0], await tokenOf(sites[0])),
    await costsOf(sites[1], await tokenOf(sites[1])),
  ];
  const rows = Object.keys(small).map((name) => [
    name,
    figure(small[name]),
    figure(large[name]),
    figure(large[name] / small[name]),
  ]);
  printTable(['Median ms', '10,000 posts', '100,000 posts', 'Ratio'], rows);

  console.log(
    `From the command to the first answer, with the embedded database: ${figure(await startTime(sites[1]))} s`,
  );
  const server = await sites[1].serve();
  console.log(
    `Memory in MB over ${flags['soak-seconds']} s of mixed load: ${(await soak(server, await tokenOf(sites[1]))).join(', ')}`,
  );
  await server.stop();

  const crowd = await measure((await sites[1].serve({ PRESSGATE_CACHE: 'off' })).url, mixed, {
    seconds: 10,
    connections: 200,
  });
  console.log(
    `200 connections, cache off: ${figure(crowd.rate)} a second, 99th percentile ${figure(crowd.p99)} ms, ${crowd.refused} refused, ${crowd.dropped} dropped`,
  );
});
