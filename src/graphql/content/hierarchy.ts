import type { SchemaKit } from '../builder.js';
import { typeNameOf } from './node-kinds.js';

export function defineHierarchy(kit: SchemaKit): void {
  kit.builder.interfaceType('HierarchicalContentNode', {
    description: 'A post that can have a parent.',
    interfaces: ['Node', 'UniformResourceIdentifiable', 'DatabaseIdentifier', 'ContentNode', 'HierarchicalNode'],
    resolveType: typeNameOf,
  });
}
