import { send } from './api.js';
import { h, icon } from './dom.js';
import { action, emptyState, loader, notify } from './feedback.js';
import { count, day, titleOf } from './format.js';

const RESTORABLE = /* GraphQL */ `
  query AdminRestorable($first: Int!, $offset: Int!) {
    restorableMediaItems(first: $first, offset: $offset) {
      databaseId
      title
      files
      deletedAt
      restorableUntil
    }
  }
`;
const RESTORE = /* GraphQL */ `
  mutation AdminRestore($id: ID!) {
    restoreContent(input: { ids: [$id] }) {
      nodes {
        databaseId
      }
    }
  }
`;
const PAGE = 100;

export function deletedView() {
  const results = h('section', { 'aria-label': 'Deleted media' });
  const load = loader(results, async (pages) => {
    const fetchPage = async (_, page) =>
      (await send(RESTORABLE, { first: PAGE, offset: page * PAGE })).restorableMediaItems;
    const items = (await Promise.all(Array.from({ length: pages }, fetchPage))).flat();
    if (items.length === 0)
      return emptyState('undo', 'Nothing to restore', 'Deleted media waits here until its time for undo is over.');
    const more = items.length === pages * PAGE && h('button.more', { onclick: () => load(pages + 1) }, 'Show more');
    return [
      h(
        'ul.rows.panel',
        {},
        items.map((item) => row(item, () => load(pages))),
      ),
      more,
    ];
  });
  load(1);
  return [h('div.heading', {}, h('h1', {}, 'Recently deleted')), results];
}

function row(item, onRestored) {
  const onclick = action(async () => {
    await send(RESTORE, { id: item.databaseId });
    notify(`Restored “${titleOf(item)}”.`);
    await onRestored();
  });
  const facts = `${count(item.files.length, 'file')} · Deleted ${day(item.deletedAt)} · Restorable until ${day(item.restorableUntil)}`;
  return h(
    'li',
    {},
    h('div', {}, h('strong', {}, titleOf(item)), h('span.hint', {}, item.files[0]), h('span.hint', {}, facts)),
    h('button', { onclick, 'aria-label': `Restore ${titleOf(item)}` }, icon('undo'), 'Restore'),
  );
}
