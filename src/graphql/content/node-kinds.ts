import { originalOf } from '../../content/read/revisions.js';
import type { Comment, Post, Term, User } from '../../db/rows.js';
import { PRODUCT_TYPE_NAMES, productTypeOf, VARIATION_TYPE_NAME } from '../../shop/product-type.js';
import type { PostType } from '../../site/post-types.js';
import type { Scope } from '../../store/scope.js';
import { globalId } from '../relay/global-id.js';
import { isExposed, postTypeName, termTypeName, type AnyNode } from '../type-names.js';

// Resolvers pass plain rows around, so a node's kind is told by a column that only it has.
export const isPost = (node: object): node is Post => 'mimeType' in node;
export const isTerm = (node: object): node is Term => 'termTaxonomyId' in node;
export const isComment = (node: object): node is Comment => 'approved' in node;
export const isUser = (node: object): node is User => 'login' in node;
export const isPostType = (node: object): node is PostType => 'capabilityType' in node;

/** The `resolveType` of every interface that nodes implement. It must not wait: compiled operations cannot. */
export function typeNameOf(given: object, scope: Scope): string {
  const node = given as AnyNode;
  if ('__typename' in node) return node.__typename;
  if (isPost(node)) return contentTypeNameOf(node, scope);
  if (isTerm(node)) {
    const taxonomy = scope.site.taxonomies.get(node.taxonomy);
    if (taxonomy && isExposed(taxonomy)) return termTypeName(taxonomy);
    return node.taxonomy === 'nav_menu' ? 'Menu' : 'UndeclaredTerm';
  }
  if (isComment(node)) return 'Comment';
  if (isUser(node)) return 'User';
  if (isPostType(node)) return 'ContentType';
  if ('guestOf' in node) return 'CommentAuthor';
  return 'postTypes' in node ? 'Taxonomy' : 'UserRole';
}

function contentTypeNameOf(row: Post, { site }: Scope): string {
  const post = originalOf(row);
  if (post.type === 'product') return PRODUCT_TYPE_NAMES[productTypeOf(post)];
  if (post.type === 'product_variation') return VARIATION_TYPE_NAME;
  const type = site.postTypes.get(post.type);
  return type && isExposed(type) ? postTypeName(type) : 'UndeclaredContent';
}

export function globalIdOf(given: object): string {
  const node = given as AnyNode;
  if (isPost(node)) return globalId('post', node.id);
  if (isTerm(node)) return globalId('term', node.id);
  if (isComment(node)) return globalId('comment', node.id);
  if (isUser(node)) return globalId('user', node.id);
  if (isPostType(node)) return globalId('post_type', node.name);
  if ('guestOf' in node) return globalId('comment_author', node.guestOf.id);
  if ('__typename' in node) throw new Error(`${node.__typename} must define its own "id" field.`);
  return globalId('postTypes' in node ? 'taxonomy' : 'user_role', node.name);
}
