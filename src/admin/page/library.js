import { send } from './api.js';
import { openDetails } from './details.js';
import { choice, fill, h, icon, searchBox } from './dom.js';
import { action, emptyState, loader } from './feedback.js';
import { count, titleOf } from './format.js';
import { THUMBNAIL, thumbnail } from './thumbnail.js';

const CARD = /* GraphQL */ `
  fragment AdminCard on MediaItem {
    ...AdminThumbnail
    databaseId
    title
    altText
    mediaType
    usedBy {
      totalCount
    }
  }
  ${THUMBNAIL}
`;
const ALL = /* GraphQL */ `
  query AdminLibrary($search: String, $after: String) {
    mediaItems(first: 40, after: $after, where: { search: $search }) {
      totalCount
      nodes {
        ...AdminCard
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
  ${CARD}
`;
const UNUSED = /* GraphQL */ `
  query AdminUnused($search: String, $before: Int) {
    unusedMediaItems(first: 40, before: $before, search: $search) {
      hasNextPage
      nodes {
        ...AdminCard
      }
    }
  }
  ${CARD}
`;

/** `next` is where the following page starts, if there is one. */
async function fetchPage({ search, show }, from) {
  if (show === 'unused') {
    const { nodes, hasNextPage } = (await send(UNUSED, { search: search || null, before: from })).unusedMediaItems;
    return { nodes, next: hasNextPage && nodes.at(-1).databaseId };
  }
  const { nodes, pageInfo, totalCount } = (await send(ALL, { search: search || null, after: from })).mediaItems;
  return { nodes, totalCount, next: pageInfo.hasNextPage && pageInfo.endCursor };
}

export function libraryView(uploader) {
  let filter = { search: '', show: 'all' };
  const results = h('section', { 'aria-label': 'Media items' });
  const uploadButton = () => h('button.primary', { onclick: uploader.choose }, icon('upload'), 'Upload');
  const load = loader(results, async (used) => {
    const page = await fetchPage(used);
    return page.nodes.length > 0 ? grid(used, page) : nothingFound(used, uploadButton);
  });
  const change = (changes) => load((filter = { ...filter, ...changes }));

  function grid(used, page) {
    const list = h('ul.grid');
    const summary = h('p.hint', { role: 'status' });
    let { next, totalCount } = page;
    const more = h('button.more', { onclick: action(showMore) }, 'Show more');

    function describe() {
      const shown = list.children.length;
      more.hidden = !next;
      fill(
        summary,
        used.show === 'all'
          ? count(totalCount, 'item')
          : `${next ? 'More than ' : ''}${count(shown, 'item')} that nothing uses`,
      );
    }
    function onDeleted(entry) {
      (entry.nextElementSibling ?? entry.previousElementSibling)?.querySelector('button').focus();
      entry.remove();
      totalCount--;
      if (list.children.length === 0) change();
      else describe();
    }
    async function showMore() {
      const following = await fetchPage(used, next);
      const entries = following.nodes.map((item) => card(item, onDeleted));
      next = following.next;
      list.append(...entries);
      entries[0]?.querySelector('button').focus();
      describe();
    }
    fill(
      list,
      page.nodes.map((item) => card(item, onDeleted)),
    );
    describe();
    return [summary, list, more];
  }

  uploader.onUploaded = change;
  change();
  const tools = h(
    'div.tools',
    {},
    searchBox('Search media', (search) => change({ search })),
    choice(
      'Show',
      [
        ['all', 'All'],
        ['unused', 'Unused'],
      ],
      (show) => change({ show }),
    ),
    uploadButton(),
  );
  return [h('div.heading', {}, h('h1', {}, 'Media library'), tools), results];
}

function card(item, onDeleted) {
  const tags = h('span.tags');
  function showTags({ altText }) {
    const uses = item.usedBy.totalCount;
    const lacksAlt = item.mediaType === 'image' && !altText;
    fill(
      tags,
      uses > 0 ? h('span.tag.good', {}, count(uses, 'use')) : h('span.tag.warn', {}, 'Unused'),
      lacksAlt && h('span.tag', {}, 'No alt text'),
    );
  }
  showTags(item);
  const onclick = () => openDetails(item, { onSaved: showTags, onDeleted: () => onDeleted(entry) });
  const entry = h('li', {}, h('button.card', { onclick }, thumbnail(item), h('strong', {}, titleOf(item)), tags));
  return entry;
}

function nothingFound({ search, show }, uploadButton) {
  if (search) return emptyState('search', `Nothing matches “${search}”`, 'Try fewer words, or check the filter.');
  if (show === 'unused') return emptyState('check', 'Everything is in use', 'No media item is left over.');
  return emptyState(
    'image',
    'The library is empty',
    'Drop images, PDFs, audio or video anywhere on this page.',
    uploadButton(),
  );
}
