import {
  Kind,
  parse,
  print,
  printSchema,
  visit,
  type ConstDirectiveNode,
  type GraphQLSchema,
  type InterfaceTypeDefinitionNode,
  type ObjectTypeDefinitionNode,
} from 'graphql';
import { keysOf } from './entity-keys.js';

const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';

/**
 * The gateway adds the first three itself. The others are interfaces in WPGraphQL under names that other subgraphs
 * use for objects or with other fields, which could not compose. The types that implement them keep all their fields.
 */
const LEFT_OUT = ['_Any', '_Entity', '_Service', 'PageInfo', 'Connection', 'Edge'];
const FEDERATION_FIELDS = ['_entities', '_service'];

/** The schema as an Apollo Federation 2 gateway wants it. */
export function subgraphSdl(schema: GraphQLSchema): string {
  function asSubgraphType<Node extends ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode>(
    node: Node,
  ): Node | null {
    const type = schema.getType(node.name.value);
    if (!type || LEFT_OUT.includes(type.name)) return null;
    return {
      ...node,
      interfaces: node.interfaces?.filter(({ name }) => !LEFT_OUT.includes(name.value)),
      fields: node.fields?.filter(({ name }) => !FEDERATION_FIELDS.includes(name.value)),
      directives: keysOf(type).map(keyDirective),
    };
  }
  const unlessLeftOut = ({ name }: { name: { value: string } }): null | undefined =>
    LEFT_OUT.includes(name.value) ? null : undefined;

  const document = visit(parse(printSchema(schema), { noLocation: true }), {
    ObjectTypeDefinition: { leave: asSubgraphType },
    InterfaceTypeDefinition: { leave: asSubgraphType },
    ScalarTypeDefinition: unlessLeftOut,
    UnionTypeDefinition: unlessLeftOut,
  });
  return `${LINK}\n\n${print(document)}`;
}

const keyDirective = (field: string): ConstDirectiveNode => ({
  kind: Kind.DIRECTIVE,
  name: { kind: Kind.NAME, value: 'key' },
  arguments: [
    { kind: Kind.ARGUMENT, name: { kind: Kind.NAME, value: 'fields' }, value: { kind: Kind.STRING, value: field } },
  ],
});
