import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { createApp } from '../../src/app.js';
import { loadConfig } from '../../src/config/load-config.js';
import { createPool } from '../../src/db/connect.js';
import { asRefusal } from '../../src/db/explain-error.js';
import { SYSTEM } from '../../src/site/viewer.js';
import { write } from '../../src/store/write.js';
import { eventually } from '../support/command.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');

/** Passes connections on to the site's database. Once `armed`, it cuts one in the place of the answer to a commit. */
async function unreliableLink() {
  const url = new URL(site.env.DATABASE_URL);
  const { hostname, port } = url;
  const server = net.createServer((client) => {
    const database = net.connect(Number(port || 5432), hostname);
    const cut = () => [client, database].forEach((socket) => socket.destroy());
    for (const socket of [client, database]) socket.on('error', cut).on('close', cut);
    client.pipe(database);
    database.on('data', (bytes) => {
      if (!link.armed || !bytes.includes('COMMIT\0')) return void client.write(bytes);
      link.armed = false;
      cut();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.host = `127.0.0.1:${server.address().port}`;
  const link = { url: url.href, armed: false, close: () => server.close() };
  return link;
}

test('a write whose commit gets no answer is still seen by the process that made it', async () => {
  const link = await unreliableLink();
  const app = await createApp(loadConfig({ ...site.env, DATABASE_URL: link.url }));
  try {
    link.armed = true;
    const failure = await write(app.scope(SYSTEM), async (tx) => {
      await tx.sql`update options set value = 'Unanswered' where name = 'blogname'`;
      tx.record({ kind: 'option', id: 'blogname', action: 'updated' });
    }).catch(asRefusal);
    expect(failure.code).toBe('UNAVAILABLE');
    await eventually(() => app.scope(SYSTEM).site.option('blogname') === 'Unanswered');
  } finally {
    await app.close();
    link.close();
  }
});

test('a socket that is gone counts as a database that cannot be reached', async () => {
  const pool = createPool(site.env.DATABASE_URL, { socket: path.join(site.dataDir, 'gone'), statementSeconds: 30 });
  const failure = await pool`select 1`.catch(asRefusal);
  await pool.end({ timeout: 0 });
  expect(failure).toMatchObject({ code: 'UNAVAILABLE', message: expect.stringContaining('cannot be reached') });
});

test('a value too long for an index is refused as that', async () => {
  // As a plugin or an operator might add. Our own index of SKUs takes any length.
  await site.sql`create index on product_lookup (sku)`;
  const create = /* GraphQL */ `
    mutation ProductWithSku($sku: String) {
      createProduct(input: { name: "Long", sku: $sku }) {
        clientMutationId
      }
    }
  `;
  const { errors } = await site.graphql(create, { sku: randomBytes(6000).toString('hex') }, 'admin');
  expect(errors).toMatchObject([{ message: expect.stringContaining('too long') }]);
});
