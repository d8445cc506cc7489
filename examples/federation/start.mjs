// Composes a running Pressgate with the inventory subgraph, and serves both through Hive Gateway.
// Usage: node start.mjs [Pressgate's GraphQL URL] [the gateway's port] [shelves as JSON]
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createGatewayRuntime } from '@graphql-hive/gateway';
import { composeServices } from '@theguild/federation-composition';
import { parse } from 'graphql';
import { startInventory } from './inventory.mjs';

const DEMO_SHELVES = '[{"id": "A1", "sku": "TEA-01", "noticeId": 101}]';
const [pressgate = 'http://127.0.0.1:4000/graphql', port = '4100', shelves = DEMO_SHELVES] = process.argv.slice(2);

async function subgraph(name, url) {
  const body = JSON.stringify({ query: '{ _service { sdl } }' });
  const response = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  return { name, url, typeDefs: parse((await response.json()).data._service.sdl) };
}

const inventory = await startInventory(JSON.parse(shelves));
const { errors, supergraphSdl } = composeServices([
  await subgraph('pressgate', pressgate),
  await subgraph('inventory', inventory),
]);
if (errors) throw new Error(`The subgraphs do not compose:\n${errors.map((error) => error.message).join('\n')}`);

const gateway = createGatewayRuntime({
  supergraph: supergraphSdl,
  logging: 'warn',
  // Pressgate decides what each viewer may see, so it needs their token.
  propagateHeaders: {
    fromClientToSubgraphs: ({ request }) => ({ authorization: request.headers.get('authorization') }),
  },
});
const server = createServer(gateway);
await once(server.listen(Number(port), '127.0.0.1'), 'listening');
console.log(`The gateway is ready at http://127.0.0.1:${server.address().port}/graphql`);

// The gateway handles these signals itself, and would leave both servers listening.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
