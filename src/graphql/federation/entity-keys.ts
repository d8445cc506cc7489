import { isInterfaceType, isObjectType, type GraphQLNamedType } from 'graphql';

export type EntityKind = 'post' | 'term' | 'user';

/** These are entities too, so another subgraph can point to a product or a post without knowing its exact type. */
const ENTITY_INTERFACES = ['ContentNode', 'Product', 'ProductVariation', 'TermNode'];

function isA(type: GraphQLNamedType, name: string): boolean {
  if (!isObjectType(type) && !(isInterfaceType(type) && ENTITY_INTERFACES.includes(type.name))) return false;
  return type.name === name || type.getInterfaces().some((parent) => parent.name === name);
}

/** What a type's entities are stored as. Undefined for a type that is no entity. */
export function entityKind(type: GraphQLNamedType): EntityKind | undefined {
  if (isA(type, 'ContentNode')) return 'post';
  if (isA(type, 'TermNode')) return 'term';
  return isA(type, 'User') ? 'user' : undefined;
}

/** The fields that each find an entity of this type alone. */
export function keysOf(type: GraphQLNamedType): string[] {
  if (!entityKind(type)) return [];
  return isA(type, 'Product') || isA(type, 'ProductVariation') ? ['id', 'databaseId', 'sku'] : ['id', 'databaseId'];
}
