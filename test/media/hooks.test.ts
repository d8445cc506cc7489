import { loadAttachment } from '../../src/media/attachment.js';
import { updateMedia } from '../../src/media/update-media.js';
import { useSite } from '../support/site.js';
import { quarters, upload } from './images.js';

const site = useSite('harbor');

test('listeners shape an upload, and hear of it and of its changes', async () => {
  const { hooks } = site.system();
  const heard = [];
  hooks.addFilter('wp_handle_upload_prefilter', (file) => ({ ...file, name: `Pre ${file.name}` }));
  hooks.addFilter('sanitize_file_name', (name) => `../${name.toLowerCase()}`);
  hooks.addFilter('wp_read_image_metadata', (meta) => ({ ...meta, title: 'From a listener' }));
  hooks.addFilter('big_image_size_threshold', () => 500);
  hooks.addFilter('intermediate_image_sizes_advanced', ({ medium }) => ({ medium }));
  hooks.addFilter('wp_editor_set_quality', (quality, mimeType) => heard.push([quality, mimeType]) && 50);
  hooks.addFilter('wp_generate_attachment_metadata', (metadata, _id, context) => ({ ...metadata, context }));
  hooks.addFilter('wp_get_attachment_url', (url) => url.replace('harbor', 'cdn'));
  hooks.addAction('add_attachment', (post) => heard.push(['added', post.id]));
  hooks.addAction('edit_attachment', (post) => heard.push(['edited', post.id]));

  const item = await upload(site, await quarters(800, 400).jpeg().toBuffer(), 'Hooked.jpg');
  await updateMedia(site.system(), item.databaseId, { altText: 'Quarters' });
  expect(item).toMatchObject({
    file: 'pre-hooked-scaled.jpg',
    title: 'From a listener',
    mediaDetails: {
      width: 500,
      sizes: [{ name: 'medium', sourceUrl: expect.stringMatching(/^https:\/\/cdn\.example/) }],
    },
  });
  expect((await loadAttachment(site.system(), item.databaseId)).metadata.stored.context).toBe('create');
  expect(heard).toEqual([
    [82, 'image/jpeg'],
    ['added', item.databaseId],
    ['edited', item.databaseId],
  ]);
});
