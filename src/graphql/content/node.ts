import { archivePath, authorPath, commentPath } from '../../content/links/archive-link.js';
import { postPath } from '../../content/links/permalink.js';
import { decodePath, frontPageId, postsPageId } from '../../content/links/routes.js';
import { termPath } from '../../content/links/term-link.js';
import { andThen, type MaybeAsync } from '../../content/read/maybe-async.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { globalId } from '../relay/global-id.js';
import type { Addressable } from '../type-names.js';
import { globalIdOf, isComment, isPost, isPostType, isTerm, isUser, typeNameOf } from './node-kinds.js';

function pathOf(node: Addressable, scope: Scope): MaybeAsync<string | undefined> {
  // WPGraphQL decodes the slugs in a post's address, and in no other.
  if (isPost(node)) return andThen(postPath(scope, node), decodePath);
  if (isTerm(node)) return termPath(scope, node);
  if (isUser(node)) return authorPath(scope.site, node);
  return isComment(node) ? commentPath(scope, node) : archivePath(scope, node);
}

/** The `link` of any node. */
export const linkOf = (node: Addressable, scope: Scope): MaybeAsync<string | undefined> =>
  andThen(pathOf(node, scope), (path) => path && scope.site.home + path);

/** The interfaces that nodes of different kinds share. */
export function defineNodeInterfaces({ builder }: SchemaKit): void {
  builder.interfaceType('Node', {
    description: 'Anything with a global ID.',
    resolveType: typeNameOf,
    fields: (t) => ({
      id: t.id({ nullable: false, description: 'The ID that is unique across all types.', resolve: globalIdOf }),
    }),
  });

  builder.interfaceType('DatabaseIdentifier', {
    description: 'Anything with a numeric ID in the database.',
    resolveType: typeNameOf,
    fields: (t) => ({
      databaseId: t.int({
        nullable: false,
        description: 'The ID that WordPress gave it.',
        resolve: (node) => (node as { id: number }).id,
      }),
    }),
  });

  builder.interfaceType('UniformResourceIdentifiable', {
    description: 'Anything with an address on the site.',
    interfaces: ['Node'],
    resolveType: typeNameOf,
    fields: (t) => ({
      uri: t.string({
        description: "What follows the site's own address. The posts page has none: its address is the post type's.",
        resolve: (node, _args, scope) =>
          isPost(node) && node.id === postsPageId(scope.site) && node.id !== frontPageId(scope.site)
            ? null
            : pathOf(node, scope),
      }),
      isContentNode: t.boolean({ nullable: false, description: 'Whether it is a post of any type.', resolve: isPost }),
      isTermNode: t.boolean({ nullable: false, description: 'Whether it is a term.', resolve: isTerm }),
      isComment: t.boolean({ nullable: false, description: 'Whether it is a comment.', resolve: isComment }),
      isFrontPage: t.boolean({
        nullable: false,
        description: "Whether it is what the site's own address shows.",
        resolve: (node, _args, { site }) =>
          isPostType(node) ? node.name === 'post' && !frontPageId(site) : isPost(node) && node.id === frontPageId(site),
      }),
      isPostsPage: t.boolean({
        nullable: false,
        description: 'Whether it stands for the list of the latest posts.',
        resolve: (node, _args, { site }) =>
          isPostType(node)
            ? node.name === 'post' && (!frontPageId(site) || postsPageId(site) !== 0)
            : isPost(node) && node.id === postsPageId(site),
      }),
    }),
  });

  builder.interfaceType('MenuItemLinkable', {
    description: 'Anything that a menu item can lead to.',
    interfaces: ['Node', 'UniformResourceIdentifiable', 'DatabaseIdentifier'],
    resolveType: typeNameOf,
  });

  builder.interfaceType('HierarchicalNode', {
    description: 'A post or term that can have a parent.',
    interfaces: ['Node', 'DatabaseIdentifier'],
    resolveType: typeNameOf,
    fields: (t) => ({
      parentId: t.id({
        description: 'The global ID of its parent.',
        resolve: (node) => (node.parentId ? globalId(isPost(node) ? 'post' : 'term', node.parentId) : null),
      }),
      parentDatabaseId: t.int({
        description: 'The database ID of its parent.',
        resolve: (node) => node.parentId || null,
      }),
    }),
  });
}
