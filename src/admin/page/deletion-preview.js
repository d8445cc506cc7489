import { send } from './api.js';
import { choice, fill, h, icon, searchBox } from './dom.js';
import { action, confirmDanger, emptyState, loader, notify, problemLine } from './feedback.js';
import { bytes, count, titleOf, words } from './format.js';
import { THUMBNAIL, thumbnail } from './thumbnail.js';
import { USES, usesList } from './uses.js';

const POSTS = /* GraphQL */ `
  query AdminPosts($args: JSON) {
    wpQuery(args: $args) {
      foundPosts
      nodes {
        databaseId
        contentTypeName
        status
        ... on NodeWithTitle {
          title
        }
      }
    }
  }
`;
const DELETE = /* GraphQL */ `
  mutation AdminDeletePost($id: ID!, $media: MediaDeletionPolicy, $dryRun: Boolean) {
    deleteContent(input: { ids: [$id], forceDelete: true, media: $media, dryRun: $dryRun }) {
      bytesFreed
      warnings
      deletedMedia {
        databaseId
        title
        files
        bytes
      }
      keptMedia {
        explanation
        mediaItem {
          title
          ...AdminThumbnail
        }
        usedBy {
          ...AdminUses
        }
      }
    }
  }
  ${THUMBNAIL}
  ${USES}
`;
const THUMBNAILS = /* GraphQL */ `
  query AdminThumbnails($ids: [ID]) {
    mediaItems(first: 100, where: { in: $ids }) {
      nodes {
        databaseId
        ...AdminThumbnail
      }
    }
  }
  ${THUMBNAIL}
`;
const STATUSES = ['publish', 'future', 'draft', 'pending', 'private', 'trash'];
const POLICIES = [
  ['FEATURED_AND_GALLERY', 'Featured and gallery'],
  ['ALL_UNUSED', 'All unused images'],
];

export function deletionPreviewView() {
  const [list, preview] = [h('div'), h('section.panel.stack', { 'aria-label': 'What would happen', tabindex: -1 })];
  const showPrompt = () =>
    fill(
      preview,
      emptyState(
        'trash',
        'Choose a post',
        'See which images would go with it, and which would stay. Looking changes nothing.',
      ),
    );
  let search = '';

  const loadPosts = loader(list, async () => {
    const args = { s: search, post_type: 'any', post_status: STATUSES, posts_per_page: 20, ignore_sticky_posts: true };
    const { nodes, foundPosts } = (await send(POSTS, { args })).wpQuery;
    if (nodes.length === 0)
      return emptyState('search', 'No posts found', search ? 'Try other words.' : 'This site has none yet.');
    const rest =
      foundPosts > nodes.length &&
      h('p.hint', {}, `Search to find the other ${count(foundPosts - nodes.length, 'post')}.`);
    return [h('ul.posts', {}, nodes.map(postRow)), rest];
  });

  function postRow(post) {
    function onclick({ currentTarget }) {
      for (const button of list.querySelectorAll('button'))
        button.setAttribute('aria-current', String(button === currentTarget));
      fill(preview, postPreview(post, onDeleted)).focus();
    }
    const kind = [words(post.contentTypeName), post.status !== 'publish' && words(post.status)]
      .filter(Boolean)
      .join(' · ');
    return h('li', {}, h('button', { onclick }, h('strong', {}, titleOf(post)), h('span.hint', {}, kind)));
  }
  function onDeleted() {
    showPrompt().focus();
    loadPosts();
  }

  showPrompt();
  loadPosts();
  const box = searchBox('Search posts, pages and products', (text) => loadPosts((search = text)));
  return [
    h('div.heading', {}, h('h1', {}, 'Deletion preview')),
    h('div.split', {}, h('div.stack', {}, box, list), preview),
  ];
}

function postPreview(post, onDeleted) {
  const body = h('div.stack');
  const load = loader(body, async (media) => {
    const outcome = (await send(DELETE, { id: post.databaseId, media, dryRun: true })).deleteContent;
    const ids = outcome.deletedMedia.map((item) => item.databaseId);
    const images = ids.length > 0 ? (await send(THUMBNAILS, { ids })).mediaItems.nodes : [];
    return [outcomeLists(outcome, images), deleteButton(post, media, outcome, onDeleted)];
  });
  load(POLICIES[0][0]);
  return [
    h('div.bar', {}, h('h2', {}, `If you delete “${titleOf(post)}”`), choice('Images to remove', POLICIES, load)),
    body,
  ];
}

function outcomeLists({ deletedMedia, keptMedia, bytesFreed, warnings }, images) {
  const row = (image, title, ...details) =>
    h('li', {}, thumbnail(image), h('div', {}, h('strong', {}, title), details));
  const removed = deletedMedia.map((item) =>
    row(
      images.find((image) => image.databaseId === item.databaseId),
      titleOf(item),
      h('span.hint', {}, `${count(item.files.length, 'file')} · ${bytes(item.bytes)}`),
    ),
  );
  const kept = keptMedia.map(({ mediaItem, explanation, usedBy }) =>
    row(
      mediaItem,
      mediaItem ? titleOf(mediaItem) : 'An item that you may not see',
      usedBy.totalCount > 0 ? usesList(usedBy) : h('span.hint', {}, explanation),
    ),
  );
  const group = (name, tag, rows, none) =>
    h(
      'section.stack',
      { 'aria-label': name },
      h('h3', {}, name, tag),
      rows.length > 0 ? h('ul.rows', {}, rows) : h('p.hint', {}, none),
    );
  return [
    warnings.map((text) => h('p.warning', {}, icon('alert'), text)),
    group(
      'Would be removed',
      removed.length > 0 && h('span.tag.warn', {}, `Frees ${bytes(bytesFreed)}`),
      removed,
      'No image would be removed.',
    ),
    group(
      'Would be kept',
      kept.length > 0 && h('span.tag.good', {}, count(kept.length, 'item')),
      kept,
      'It has no other images.',
    ),
  ];
}

function deleteButton(post, media, { deletedMedia }, onDeleted) {
  const problem = problemLine();
  const onclick = action(async () => {
    const text = `It skips the trash and cannot be restored. ${count(deletedMedia.length, 'media item')} will go with it.`;
    if (!(await confirmDanger(`Delete “${titleOf(post)}” permanently?`, text, 'Delete'))) return;
    const outcome = (await send(DELETE, { id: post.databaseId, media })).deleteContent;
    notify(`Deleted “${titleOf(post)}” and ${count(outcome.deletedMedia.length, 'media item')}.`);
    onDeleted();
  }, problem);
  return [problem, h('div.actions', {}, h('button.danger', { onclick }, icon('trash'), 'Delete permanently'))];
}
