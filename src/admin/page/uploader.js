import { sendFile } from './api.js';
import { fill, h, icon } from './dom.js';

const UPLOAD = /* GraphQL */ `
  mutation AdminUpload($file: File!) {
    uploadMediaItem(input: { file: $file }) {
      mediaItem {
        databaseId
      }
    }
  }
`;

/** Takes files that are chosen or dropped on `shell`, and sends them one by one. A view may set `onUploaded`. */
export function createUploader(shell) {
  const list = h('ul.rows', { 'aria-live': 'polite' });
  const clear = h('button.quiet', { 'aria-label': 'Clear finished uploads', onclick: clearFinished }, icon('close'));
  const tray = h(
    'section.tray.panel',
    { hidden: true, 'aria-label': 'Uploads' },
    h('div.bar', {}, h('h2', {}, 'Uploads'), clear),
    list,
  );
  const target = h('div.drop-target', { hidden: true }, icon('upload'), 'Drop to upload');
  const picker = h('input', { type: 'file', multiple: true, hidden: true, onchange: () => add(picker.files) });
  const uploader = { choose: () => picker.click(), onUploaded: undefined };
  let queue = Promise.resolve();

  function add(files) {
    for (const file of [...files]) {
      const status = h('span.hint', {}, 'Waiting');
      const progress = h('progress', { value: 0, 'aria-label': `Progress of ${file.name}` });
      list.append(h('li', {}, h('div', {}, h('strong', {}, file.name), status, progress)));
      tray.hidden = false;
      queue = queue.then(() => upload(file, status, progress));
    }
    picker.value = '';
  }

  async function upload(file, status, progress) {
    try {
      await sendFile(UPLOAD, file, (fraction) => {
        progress.value = fraction;
        fill(status, fraction < 1 ? 'Sending' : 'Processing');
      });
      fill(status, 'Uploaded');
      uploader.onUploaded?.();
    } catch (error) {
      status.replaceWith(h('span.problem', {}, error.message));
    }
    progress.remove();
  }

  function clearFinished() {
    fill(
      list,
      [...list.children].filter((row) => row.querySelector('progress')),
    );
    tray.hidden = list.children.length === 0;
  }

  shell.addEventListener('dragover', (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    target.hidden = false;
  });
  shell.addEventListener('dragleave', ({ relatedTarget }) => (target.hidden ||= !shell.contains(relatedTarget)));
  shell.addEventListener('drop', (event) => {
    if (event.dataTransfer.files.length > 0) event.preventDefault();
    target.hidden = true;
    add(event.dataTransfer.files);
  });
  shell.append(picker, tray, target);
  return uploader;
}
