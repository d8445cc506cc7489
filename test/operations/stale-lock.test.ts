import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { connect } from '../../src/db/connect.js';
import { claimEmbeddedServer } from '../../src/db/embedded/shared-server.js';
import { scratchFolder } from '../support/command.js';
import { describeWith } from '../support/needs.js';

describeWith('Linux', process.platform === 'linux')('after a crash and a restart of the machine', () => {
  test('the embedded database starts though another program has its old process ID and port', async () => {
    const dataDir = scratchFolder();
    const lock = path.join(dataDir, 'postgres/postmaster.pid');
    const before = await claimEmbeddedServer(dataDir);
    const [text, { uid, gid }] = [fs.readFileSync(lock, 'utf8'), fs.statSync(lock)];
    await before.release();

    const stranger = spawn('sleep', ['300'], { uid, gid });
    fs.writeFileSync(lock, text.replace(/^\d+/, stranger.pid));
    fs.chownSync(lock, uid, gid);
    const listener = net.createServer((socket) => socket.destroy()).listen(new URL(before.url).port, '127.0.0.1');
    await once(listener, 'listening');
    const after = await claimEmbeddedServer(dataDir).finally(() => (stranger.kill(), listener.close()));
    const sql = await connect(after.url);
    const rows = await sql`select 1 as one`.finally(() => sql.end().then(() => after.release()));
    expect(rows).toMatchObject([{ one: 1 }]);
  });
});
