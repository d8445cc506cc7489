import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { postAncestors } from '../../content/read/ancestors.js';
import { originalOf } from '../../content/read/revisions.js';
import type { Post } from '../../db/rows.js';
import { numberIn } from '../../query/tree.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { oneToOne } from '../relay/connection.js';
import { postTypeName } from '../type-names.js';
import { typeNameOf } from './node-kinds.js';
import { postConnection } from './post-connection.js';
import { contentTypesOf, hasParents } from './post-objects.js';

async function ancestorIds(post: Post, scope: Scope): Promise<number[] | null> {
  const ancestors = await postAncestors(scope, originalOf(post));
  return ancestors.length > 0 ? ancestors.map((ancestor) => ancestor.id) : null;
}

function parentOf(post: Post, scope: Scope): Promise<Post | undefined> | undefined {
  const { parentId } = originalOf(post);
  return parentId ? loadVisiblePost(scope, parentId) : undefined;
}

/** WPGraphQL keeps `parent` and `ancestors` on types without a hierarchy, for old clients. */
function defineFlatTypes(kit: SchemaKit): void {
  const deprecationReason = 'This type has no hierarchy.';
  for (const type of contentTypesOf(kit.site).filter((each) => !hasParents(each))) {
    const name = postTypeName(type);
    const parent = oneToOne(kit, {
      name: `${name}ToParent`,
      node: name,
      description: 'Its parent, if it has one of its own type.',
      deprecationReason,
      async resolve(post: Post, scope) {
        const found = await parentOf(post, scope);
        return found?.type === type.name ? found : null;
      },
    });
    const ancestors = postConnection(kit, {
      name: `${name}To${name}`,
      type,
      description: 'Its ancestors of its own type.',
      deprecationReason,
      unfiltered: true,
      among: ancestorIds,
    });
    kit.builder.objectFields(name, (t) => ({ parent: parent(t), ancestors: ancestors(t) }));
  }
}

export function defineHierarchy(kit: SchemaKit): void {
  const parent = oneToOne(kit, {
    name: 'HierarchicalContentNodeToParentContentNode',
    node: 'ContentNode',
    description: 'Its parent.',
    resolve: parentOf,
  });
  const children = postConnection(kit, {
    name: 'HierarchicalContentNodeToContentNodeChildren',
    description: 'The posts directly below it.',
    within: (post: Post) => numberIn('parent_id', [originalOf(post).id]),
  });
  const ancestors = postConnection(kit, {
    name: 'HierarchicalContentNodeToContentNodeAncestors',
    description: 'The posts above it, the nearest first. Null at the top.',
    among: ancestorIds,
  });
  kit.builder.interfaceType('HierarchicalContentNode', {
    description: 'A post that can have a parent.',
    interfaces: ['Node', 'UniformResourceIdentifiable', 'DatabaseIdentifier', 'ContentNode', 'HierarchicalNode'],
    resolveType: typeNameOf,
    fields: (t) => ({ parent: parent(t), children: children(t), ancestors: ancestors(t) }),
  });
  defineFlatTypes(kit);
}
