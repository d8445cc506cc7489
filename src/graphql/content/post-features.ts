import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { isRestricted } from '../../content/read/post-access.js';
import { featuredImageOf, idInMeta } from '../../content/read/post-relations.js';
import { authorOf } from '../../content/read/visible-users.js';
import type { Post } from '../../db/rows.js';
import type { SchemaKit } from '../builder.js';
import { oneToOne } from '../relay/connection.js';
import { globalId } from '../relay/global-id.js';
import { NULLABLE_ITEMS } from '../relay/nulls.js';
import { unlessRestricted } from './content-node.js';
import { typeNameOf } from './node-kinds.js';

/** What every interface for a feature of a post type starts from. */
export const FEATURE = { interfaces: ['Node'] as ['Node'], resolveType: typeNameOf };

function defineAuthor(kit: SchemaKit): void {
  const author = oneToOne(kit, {
    name: 'NodeWithAuthorToUser',
    node: 'User',
    description: 'Who wrote it.',
    resolve: (post: Post, scope) => (isRestricted(scope, post) ? null : authorOf(scope, post)),
  });
  kit.builder.interfaceType('NodeWithAuthor', {
    ...FEATURE,
    description: 'Content that has an author.',
    fields: (t) => ({
      author: author(t),
      authorId: t.id({
        description: 'The global ID of its author.',
        resolve: unlessRestricted((post) => (post.authorId ? globalId('user', post.authorId) : null)),
      }),
      authorDatabaseId: t.int({
        description: 'The database ID of its author.',
        resolve: unlessRestricted((post) => post.authorId || null),
      }),
    }),
  });
}

function defineFeaturedImage(kit: SchemaKit): void {
  const featuredImage = oneToOne(kit, {
    name: 'NodeWithFeaturedImageToMediaItem',
    node: 'MediaItem',
    description: 'The image that stands for it.',
    resolve: (post: Post, scope) => (isRestricted(scope, post) ? null : featuredImageOf(scope, post)),
  });
  kit.builder.interfaceType('NodeWithFeaturedImage', {
    ...FEATURE,
    description: 'Content that can have a featured image.',
    fields: (t) => ({
      featuredImage: featuredImage(t),
      featuredImageId: t.id({
        description: 'The global ID of its featured image.',
        resolve: unlessRestricted(async (post, scope) => {
          const id = await idInMeta(scope, post, '_thumbnail_id');
          return id && globalId('post', id);
        }),
      }),
      featuredImageDatabaseId: t.int({
        description: 'The database ID of its featured image.',
        resolve: unlessRestricted((post, scope) => idInMeta(scope, post, '_thumbnail_id')),
      }),
    }),
  });
}

function defineRevisions(kit: SchemaKit): void {
  const revisionOf = oneToOne(kit, {
    name: 'NodeWithRevisionsToContentNode',
    node: 'ContentNode',
    description: 'The post that it is a revision of.',
    resolve: (post: Post, scope) => (post.type === 'revision' ? loadVisiblePost(scope, post.parentId) : null),
  });
  kit.builder.interfaceType('NodeWithRevisions', {
    ...FEATURE,
    description: 'Content whose earlier versions are kept.',
    fields: (t) => ({
      revisionOf: revisionOf(t),
      isRevision: t.boolean({ description: 'Whether it is a revision.', resolve: (post) => post.type === 'revision' }),
    }),
  });
}

const addressesIn = (text: string): string[] | null => text.match(/\S+/g);

/** The interfaces for what a post type supports, apart from its texts. */
export function definePostFeatures(kit: SchemaKit): void {
  const { builder } = kit;
  defineAuthor(kit);
  defineFeaturedImage(kit);
  defineRevisions(kit);
  builder.interfaceType('NodeWithComments', {
    ...FEATURE,
    description: 'Content that can be commented on.',
    fields: (t) => ({
      commentCount: t.int({
        description: 'How many approved comments it has.',
        resolve: unlessRestricted((post) => post.commentCount),
      }),
      commentStatus: t.string({
        description: 'Whether it takes new comments: "open" or "closed".',
        resolve: unlessRestricted((post) => post.commentStatus || null),
      }),
    }),
  });
  builder.interfaceType('NodeWithTrackbacks', {
    ...FEATURE,
    description: 'Content that can exchange pingbacks and trackbacks.',
    fields: (t) => ({
      pingStatus: t.string({
        description: 'Whether it takes pings: "open" or "closed".',
        resolve: unlessRestricted((post) => post.pingStatus || null),
      }),
      pinged: t.stringList({
        nullable: NULLABLE_ITEMS,
        description: 'The addresses that it has pinged.',
        resolve: unlessRestricted((post) => addressesIn(post.pinged)),
      }),
      toPing: t.stringList({
        nullable: NULLABLE_ITEMS,
        description: 'The addresses that it has yet to ping.',
        resolve: unlessRestricted((post) => addressesIn(post.toPing)),
      }),
    }),
  });
  builder.interfaceType('NodeWithPageAttributes', {
    ...FEATURE,
    description: 'Content that can be put in an order by hand.',
    fields: (t) => ({
      menuOrder: t.int({
        description: 'Its place in that order. Null stands for 0.',
        resolve: unlessRestricted((post) => post.menuOrder || null),
      }),
    }),
  });
}
