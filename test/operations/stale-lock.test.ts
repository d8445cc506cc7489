import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { connect } from '../../src/db/connect.js';
import { claimEmbeddedServer } from '../../src/db/embedded/shared-server.js';
import { scratchFolder } from '../support/command.js';
import { describeWith } from '../support/needs.js';

describeWith('Linux', process.platform === 'linux')('after a crash and a restart of the machine', () => {
  test('the embedded database starts though another program has its old process ID', async () => {
    const dataDir = scratchFolder();
    const lock = path.join(dataDir, 'postgres/postmaster.pid');
    const before = await claimEmbeddedServer(dataDir);
    const [text, { uid, gid }] = [fs.readFileSync(lock, 'utf8'), fs.statSync(lock)];
    await before.release();

    const stranger = spawn('sleep', ['300'], { uid, gid });
    fs.writeFileSync(lock, text.replace(/^\d+/, stranger.pid));
    fs.chownSync(lock, uid, gid);
    const after = await claimEmbeddedServer(dataDir).finally(() => stranger.kill());
    const sql = await connect(after.url);
    const rows = await sql`select 1 as one`.finally(() => sql.end().then(() => after.release()));
    expect(rows).toMatchObject([{ one: 1 }]);
  });
});
