import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { send } from '../support/client.js';
import { eventually, ROOT, scratchFolder } from '../support/command.js';
import { SITES } from '../support/database.js';
import { describeWith } from '../support/needs.js';

const MINUTES = 60_000;
// npm tells its scripts where their project is, which an install in another folder must not inherit.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_local_prefix|package|lifecycle)|DATABASE_URL|PRESSGATE_)/.test(name),
  ),
);
const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;

describeWith('the npm registry (set CI=true to run them)', false)(
  'the packed package, installed in an empty folder',
  () => {
    const folder = scratchFolder();

    beforeAll(async () => {
      // Packing rebuilds dist/, which other tests are using, so it happens in a copy.
      const copy = scratchFolder();
      for (const file of (await run(ROOT, 'git', 'ls-files', '--', ':!test')).trim().split('\n'))
        fs.cpSync(path.join(ROOT, file), path.join(copy, file));
      fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(copy, 'node_modules'));
      const tarball = (await run(copy, 'npm', 'pack', '--silent')).trim().split('\n').at(-1);
      fs.writeFileSync(path.join(folder, 'package.json'), '{ "type": "module" }');
      await run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', path.join(copy, tarball));
    }, 10 * MINUTES);

    test('it serves the demo', async () => {
      const server = spawn('npx', ['pressgate', 'serve', '--demo', '--port', '0'], {
        cwd: folder,
        env,
        detached: true,
      });
      let output = '';
      server.stdout.on('data', (chunk) => (output += chunk));
      try {
        const [, url] = await eventually(() => /(http:\S+)\/graphql/.exec(output), 90_000);
        expect((await send(url, '{ posts { totalCount } }')).data.posts.totalCount).toBeGreaterThan(2);
        expect((await fetch(`${url}/admin/media`)).status).toBe(200);
      } finally {
        process.kill(-server.pid, 'SIGINT');
        await once(server.stdout, 'close');
      }
    });

    test('it imports a site, which a program can then serve through the exports', async () => {
      await run(folder, 'npx', 'pressgate', 'import', path.join(SITES, 'harbor/site.sql'));
      fs.writeFileSync(
        path.join(folder, 'mount.js'),
        `import * as exported from 'pressgate';
       const pressgate = await exported.createPressgate();
       const response = await pressgate.fetch(new Request('http://localhost/graphql?query={post(id:177,idType:DATABASE_ID){slug}}'));
       const internal = await import('pressgate/dist/app.js').catch((error) => error.code);
       console.log(JSON.stringify([Object.keys(exported), response instanceof Response && (await response.json()), internal]));
       await pressgate.close();`,
      );
      expect(JSON.parse(await run(folder, process.execPath, 'mount.js'))).toEqual([
        expect.arrayContaining(['createPressgate', 'definePlugin']),
        { data: { post: { slug: 'etude-harbor-sailor-ferry' } } },
        'ERR_PACKAGE_PATH_NOT_EXPORTED',
      ]);
    });

    test('its types catch a wrong option', async () => {
      fs.writeFileSync(
        path.join(folder, 'typed.ts'),
        `import { createPressgate } from 'pressgate';\nawait createPressgate({ config: { trashDays: 'many' } });`,
      );
      const flags = [
        '--noEmit',
        '--strict',
        '--skipLibCheck',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        '--types',
        'node',
        '--typeRoots',
        path.join(ROOT, 'node_modules/@types'),
      ];
      const { stdout } = await run(folder, path.join(ROOT, 'node_modules/.bin/tsc'), ...flags, 'typed.ts').catch(
        (error) => error,
      );
      expect(stdout.trim()).toMatch(
        /^typed.ts\(2,\d+\): error TS2322: Type 'string' is not assignable to type 'number'.$/,
      );
    });
  },
);
