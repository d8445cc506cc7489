import { createPost } from '../../src/content/write/save-post.js';
import { loadAttachment } from '../../src/media/attachment.js';
import { regenerateLibrary } from '../../src/media/regenerate-library.js';
import { useSite } from '../support/site.js';
import { dimensions, download } from './images.js';

const imageSizes = { card: { width: 90, height: 50, crop: true }, tile: { width: 77, height: 77, crop: true } };
const site = useSite('harbor', { config: { imageSizes } });
const file = (key) => download(site, `/wp-content/uploads/${key}`);

test("new sizes are made from the original, older files stay, and another upload's name is left alone", async () => {
  const namesake = '2025/03/rope-77x77.jpg';
  await site.app.services.storage.put(namesake, Buffer.from('mine'));
  await createPost(site.system(), 'attachment', { title: 'Namesake' }, { ownMeta: { _wp_attached_file: namesake } });

  expect(await site.cli('media', 'regenerate', '11', '17')).toMatchObject({
    code: 0,
    stdout: 'Regenerated 2, skipped 0, failed 0.\n',
    stderr: expect.stringContaining('2 of 2 images (100%)'),
  });
  expect(await dimensions(await file('2019/02/harbor-dawn-90x50.jpg'))).toEqual([90, 50]);
  expect(await dimensions(await file('2019/02/harbor-dawn-400x250.jpg'))).toEqual([400, 250]);
  const { metadata, meta } = await loadAttachment(site.system(), 11);
  expect(metadata).toMatchObject({ width: 2560, height: 1707, originalImage: 'harbor-dawn.jpg' });
  expect(meta.text('_wp_attachment_backup_sizes')).toContain('harbor-dawn-400x250.jpg');
  expect((await file(namesake)).toString()).toBe('mine');
  expect(await dimensions(await file('2025/03/rope-17-77x77.jpg'))).toEqual([77, 77]);
});

test('an interrupted run resumes, and reports an image without a file', async () => {
  await site.app.services.storage.remove('2025/07/lamp.jpg');
  function onProgress({ regenerated }) {
    if (regenerated >= 4) throw new Error('interrupted');
  }
  await expect(regenerateLibrary(site.system(), { onProgress })).rejects.toThrow('interrupted');

  const { code, stdout, stderr } = await site.cli('media', 'regenerate', '--json');
  expect([code, stderr]).toEqual([1, expect.stringContaining('Resuming after 4 images')]);
  expect(JSON.parse(stdout)).toEqual({
    total: 16,
    resumed: 4,
    regenerated: 11,
    skipped: 0,
    failed: [{ id: 25, file: '2025/07/lamp.jpg', message: expect.stringContaining('not in the storage') }],
  });
});

test('--only-missing passes over images that have all of their sizes', async () => {
  await regenerateLibrary(site.system(), { onlyMissing: true });
  await site.app.services.storage.remove('2022/02/mug-77x77.jpg');
  const { stdout } = await site.cli('media', 'regenerate', '--only-missing', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ resumed: 0, regenerated: 1 });
  await file('2022/02/mug-77x77.jpg');
});

test('an ID that is no image is refused', async () => {
  expect(await site.cli('media', 'regenerate', '26')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no image with the ID 26'),
  });
});
