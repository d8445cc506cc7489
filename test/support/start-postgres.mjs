// Runs once before the tests: finds or starts the PostgreSQL server that they all make their databases on.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { claimEmbeddedServer } from '../../dist/db/embedded/shared-server.js';

export default async function startPostgres() {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'pressgate-test-'));
  await fs.chmod(folder, 0o755);
  globalThis.embeddedServer = process.env.DATABASE_URL ? undefined : await claimEmbeddedServer(folder);
  process.env.TEST_SERVER_URL = process.env.DATABASE_URL ?? globalThis.embeddedServer.url;
  process.env.TEST_FOLDER = folder;
  process.env.TEST_PREFIX = `pressgate_test_${randomBytes(4).toString('hex')}`;
}
