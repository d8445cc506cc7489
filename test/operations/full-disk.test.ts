import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dumpOf, fileOf, HARBOR, post } from '../import/samples.js';
import { pressgate, scratchFolder } from '../support/command.js';
import { useSite } from '../support/site.js';

function canMount() {
  const folder = scratchFolder();
  const mounted = spawnSync('mount', ['-t', 'tmpfs', 'tmpfs', folder]).status === 0;
  if (mounted) execFileSync('umount', [folder]);
  else process.stderr.write('Skipping the tests that need the right to mount a small disk.\n');
  return mounted;
}

// Not describeWith: CI need not run as root.
(canMount() ? describe : describe.skip)('on a full disk', () => {
  const site = useSite('harbor');
  let disk;
  beforeEach(() => {
    disk = scratchFolder();
    execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=1m,mode=755', 'tmpfs', disk]);
  });
  afterEach(() => execFileSync('umount', ['--lazy', disk]));

  const fill = () => expect(() => fs.writeFileSync(`${disk}/filler`, Buffer.alloc(2 ** 26))).toThrow('ENOSPC');
  const refusal = (text) => ({ code: 1, stderr: expect.stringContaining(text) });

  test('the embedded database says why it cannot start, and has its data once there is room', async () => {
    const env = { PRESSGATE_DATA_DIR: `${disk}/data` };
    const full = refusal(`error: The disk that holds ${disk}/data is full`);
    expect(await pressgate(['user', 'list'], env)).toMatchObject(full);

    execFileSync('mount', ['-o', 'remount,size=80m', disk]);
    expect(await pressgate(['user', 'create', 'ann', 'ann@example.com'], env)).toMatchObject({ code: 0 });
    fill();
    expect(await pressgate(['user', 'list'], env)).toMatchObject(full);

    fs.rmSync(`${disk}/filler`);
    expect((await pressgate(['user', 'list'], env)).stdout).toContain('ann@example.com');
  });

  test('an import that stops the embedded database names the disk, and loses nothing', async () => {
    const env = { PRESSGATE_DATA_DIR: `${disk}/data` };
    execFileSync('mount', ['-o', 'remount,size=100m', disk]);
    expect(await pressgate(['import', fileOf(dumpOf())], env)).toMatchObject({ code: 0 });
    // Room for the rows, but not for the next 16 MB file of the write-ahead log.
    const { bavail, bsize } = fs.statfsSync(disk);
    fs.writeFileSync(`${disk}/filler`, Buffer.alloc(bavail * bsize - 15 * 2 ** 20));
    const posts = Array.from({ length: 5000 }, (_, index) => post(index + 1));
    expect(await pressgate(['import', fileOf(dumpOf({ posts }))], env)).toMatchObject({
      code: 1,
      // Which of PostgreSQL's processes runs out of room first decides the wording.
      stderr: expect.stringMatching(/error: .*disk.* full.*Free some space/),
    });

    fs.rmSync(`${disk}/filler`);
    expect((await pressgate(['query', 'posts_per_page=5', '--ids'], env)).stdout).toBe('1\n');
  });

  test('an import whose uploads do not fit says so, as any other write does', async () => {
    const uploads = scratchFolder();
    fs.writeFileSync(`${uploads}/film.mp4`, Buffer.alloc(2 ** 21));
    const env = { ...site.env, PRESSGATE_DATA_DIR: disk };
    expect(await pressgate(['import', `${HARBOR}/site.sql`, '--uploads', uploads], env)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/error: .*disk.* full.*Free some space/),
    });
  });

  test.each(['export', 'backup'])('%s says so, and keeps the older file', async (command) => {
    fs.writeFileSync(`${disk}/site`, 'older');
    fill();
    expect(await site.cli(command, `${disk}/site`)).toMatchObject(refusal('the disk is full. Free some space'));
    expect(fs.readFileSync(`${disk}/site`, 'utf8')).toBe('older');
    expect(fs.readdirSync(disk).sort()).toEqual(['filler', 'site']);
  });

  test('restore does not blame the archive', async () => {
    const archive = `${scratchFolder()}/site.tar.gz`;
    await site.cli('backup', archive);
    fill();
    expect(await pressgate(['restore', archive, '--force'], { ...site.env, PRESSGATE_DATA_DIR: disk })).toMatchObject(
      refusal('has no room to unpack'),
    );
  });
});
