import { send } from './api.js';
import { field, fill, h, icon, openDialog } from './dom.js';
import { action, confirmDanger, loader, notify, problemLine } from './feedback.js';
import { bytes, count, day, localUrl, titleOf } from './format.js';
import { thumbnail } from './thumbnail.js';
import { USES, usesList } from './uses.js';

const DETAILS = /* GraphQL */ `
  query AdminDetails($id: ID!) {
    mediaItem(id: $id, idType: DATABASE_ID) {
      databaseId
      title
      altText
      date
      file
      fileSize
      mimeType
      mediaType
      mediaItemUrl
      sourceUrl
      dominantColor
      renditionUrl(width: 1000, height: 640, fit: INSIDE)
      mediaDetails {
        width
        height
      }
      usedBy {
        ...AdminUses
      }
    }
  }
  ${USES}
`;
const SAVE_ALT = /* GraphQL */ `
  mutation AdminSaveAlt($id: ID!, $altText: String!) {
    updateMediaItem(input: { id: $id, altText: $altText }) {
      mediaItem {
        altText
      }
    }
  }
`;
const DELETE = /* GraphQL */ `
  mutation AdminDeleteMedia($id: ID!) {
    deleteMediaItem(input: { id: $id, forceDelete: true }) {
      deletedId
    }
  }
`;

export function openDetails(card, { onSaved, onDeleted }) {
  const body = h('div.stack');
  const close = h('button.quiet', { 'aria-label': 'Close', onclick: () => dialog.close() }, icon('close'));
  const dialog = openDialog(
    'drawer',
    titleOf(card),
    h('div.stack', {}, h('div.bar', {}, h('h2', {}, titleOf(card)), close), body),
  );
  function deleted() {
    dialog.close();
    onDeleted();
  }

  loader(body, async () => {
    const { mediaItem: item } = await send(DETAILS, { id: card.databaseId });
    if (!item) throw new Error('This item has been deleted.');
    const { usedBy } = item;
    return [
      thumbnail(item),
      facts(item),
      item.mediaType === 'image' && altForm(item, onSaved),
      h(
        'h3',
        {},
        usedBy.totalCount > 0 ? `Used in ${count(usedBy.totalCount, 'place')}` : 'Nothing on the site uses it',
      ),
      usedBy.totalCount > 0
        ? [usesList(usedBy), h('p.hint', {}, 'It cannot be deleted here while it is in use.')]
        : deleteButton(item, deleted),
    ];
  })();
}

function facts({ file, mediaItemUrl, mimeType, fileSize, mediaDetails, date }) {
  const size = [mediaDetails?.width && `${mediaDetails.width} × ${mediaDetails.height}`, fileSize && bytes(fileSize)];
  const rows = {
    File: file && h('a', { href: localUrl(mediaItemUrl), target: '_blank' }, file),
    Type: mimeType,
    Size: size.filter(Boolean).join(' · '),
    Uploaded: date && day(date),
  };
  return h(
    'dl',
    {},
    Object.entries(rows).map(([name, value]) => value && [h('dt', {}, name), h('dd', {}, value)]),
  );
}

function altForm(item, onSaved) {
  const saved = h('span.hint', { role: 'status' });
  const input = h('textarea', {
    rows: 2,
    placeholder: 'Describe it for someone who cannot see it',
    oninput: () => fill(saved),
  });
  input.value = item.altText;
  const problem = problemLine();
  const onsubmit = action(async () => {
    const { mediaItem } = (await send(SAVE_ALT, { id: item.databaseId, altText: input.value })).updateMediaItem;
    fill(saved, 'Saved');
    onSaved(mediaItem);
  }, problem);
  return h(
    'form.stack',
    { onsubmit },
    field('Alt text', input),
    problem,
    h('div.actions', {}, saved, h('button.primary', {}, 'Save alt text')),
  );
}

function deleteButton(item, onDeleted) {
  const problem = problemLine();
  const onclick = action(async () => {
    if (!(await confirmDanger(`Delete “${titleOf(item)}”?`, 'Its files stop being served at once.', 'Delete'))) return;
    await send(DELETE, { id: item.databaseId });
    onDeleted();
    notify(`Deleted “${titleOf(item)}”.`);
  }, problem);
  return [problem, h('div', {}, h('button.danger', { onclick }, icon('trash'), 'Delete this item'))];
}
