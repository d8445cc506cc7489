import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { loadConfig } from '../../src/config/load-config.js';
import { openStorage } from '../../src/storage/open-storage.js';
import { scratchFolder } from '../support/command.js';
import { useS3 } from './s3-server.js';

const s3 = useS3();
const open = (env) => openStorage(loadConfig({ PRESSGATE_DATA_DIR: scratchFolder(), ...env }, {}));

describe.each([
  ['the disk', {}],
  ['S3', s3],
])('on %s', (_name, env) => {
  let storage;
  beforeAll(() => void (storage = open(env)));

  async function keysIn(folder) {
    const keys = [];
    for await (const file of storage.list(folder)) keys.push(file.key);
    return keys.sort();
  }

  test.each(['2024/05/pier.jpg', "2024/05/港 a+b&c's (1)%20#?.png", '.renditions/7/a.webp'])(
    '%s is stored, replaced and removed',
    async (key) => {
      await storage.put(key, Buffer.from('first'));
      await storage.put(key, Buffer.from('second'));
      const file = await storage.stat(key);
      expect([file.key, file.size, await text(await storage.read(key))]).toEqual([key, 6, 'second']);
      expect(file.modified.getTime()).toBeGreaterThan(0);
      expect(await keysIn(undefined)).toContain(key);
      await storage.remove(key);
      await storage.remove(key);
      expect([await storage.stat(key), await storage.read(key)]).toEqual([undefined, undefined]);
    },
  );

  test('a stream is stored whole, and read back by ranges', async () => {
    const bytes = randomBytes(3_000_000);
    await storage.put('big.bin', {
      open: () => Readable.from([bytes.subarray(0, 1000), bytes.subarray(1000)]),
      size: bytes.length,
    });
    expect((await buffer(await storage.read('big.bin'))).equals(bytes)).toBe(true);
    expect(
      (await buffer(await storage.read('big.bin', { start: 990, end: 1009 }))).equals(bytes.subarray(990, 1010)),
    ).toBe(true);
  });

  test('an empty file is a file, and a folder is not', async () => {
    await storage.put('folder/empty', Buffer.alloc(0));
    expect([(await storage.stat('folder/empty')).size, await storage.stat('folder')]).toEqual([0, undefined]);
  });

  test('a stream that fails is reported', async () => {
    const stream = new Readable({ read: () => void stream.destroy(new Error('the source broke')) });
    await expect(storage.put('broken.bin', { open: () => stream, size: 10 })).rejects.toThrow('the source broke');
    expect(await storage.stat('broken.bin')).toBeUndefined();
  });

  test('a listing has all of one folder, past a page, and none of a folder that starts alike', async () => {
    const keys = Array.from({ length: 1010 }, (_, n) => `many/1/${n}`).sort();
    for (let at = 0; at < keys.length; at += 20) {
      await Promise.all(keys.slice(at, at + 20).map((key) => storage.put(key, Buffer.from('x'))));
    }
    await storage.put('many/12/other', Buffer.from('x'));
    expect([await keysIn('many/1'), await keysIn('many/12/'), await keysIn('none')]).toEqual([
      keys,
      ['many/12/other'],
      [],
    ]);
  });

  test.each(['../outside', 'a/../../outside', '/absolute', ''])('the key %j is refused', async (key) => {
    await expect(storage.put(key, Buffer.from('x'))).rejects.toThrow('not a path in the uploads folder');
  });
});

test('a mistake in the S3 variables is named', async () => {
  expect(() => open({ PRESSGATE_S3_BUCKET: 'media' })).toThrow(/PRESSGATE_S3_ACCESS_KEY_ID/);
  await expect(open({ ...s3, PRESSGATE_S3_BUCKET: 'other' }).read('a')).rejects.toThrow(/NoSuchBucket/);
  await expect(open({ ...s3, PRESSGATE_S3_ACCESS_KEY_ID: 'other' }).read('a')).rejects.toThrow(
    /403 InvalidAccessKeyId/,
  );
});
