import fs from 'node:fs';
import path from 'node:path';
import { connect } from '../../src/db/connect.js';
import { findBinaries } from '../../src/db/embedded/binaries.js';
import { stopCluster } from '../../src/db/embedded/cluster.js';
import { claimEmbeddedServer } from '../../src/db/embedded/shared-server.js';
import { scratchFolder } from '../support/command.js';
import { describeWith } from '../support/needs.js';

describeWith('Linux', process.platform === 'linux')('an embedded database whose shutdown hangs', () => {
  test('is stopped all the same, and keeps what was committed', async () => {
    const dataDir = scratchFolder();
    const cluster = path.join(dataDir, 'postgres');
    const before = await claimEmbeddedServer(dataDir);
    const writer = await connect(before.url);
    await writer`create table kept as select 1 as one`;
    const [{ pid }] = await writer`select pid from pg_stat_activity where backend_type = 'checkpointer'`;
    await writer.end();

    process.kill(pid, 'SIGSTOP');
    await stopCluster(await findBinaries(), cluster, 1);
    expect(fs.existsSync(path.join(cluster, 'postmaster.pid'))).toBe(false);
    await before.release();

    const after = await claimEmbeddedServer(dataDir);
    const reader = await connect(after.url);
    const rows = await reader`select one from kept`.finally(() => reader.end().then(() => after.release()));
    expect(rows).toMatchObject([{ one: 1 }]);
  });
});
