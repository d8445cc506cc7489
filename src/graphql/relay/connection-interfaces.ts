import type { FieldMap, InterfaceRef } from '@pothos/core';
import type { MaybeAsync } from '../../content/read/maybe-async.js';
import type { Page } from '../../content/read/page.js';
import { perSchema, type SchemaKit, type Types } from '../builder.js';
import type { ObjectBuilder } from './mutation.js';

export interface Edge<Node> {
  readonly node: Node;
  /** Absent on an edge that leads to a single node. */
  readonly cursor?: () => string;
}

export type AnyPage = Page<object>;
type Ref<Shape> = InterfaceRef<Types, Shape, Shape>;
type NamedType = Parameters<ObjectBuilder<AnyPage>['listRef']>[0];

const REQUIRED_LIST = { list: false, items: false } as const;

/** `node` with the type that one family of edges narrows it to. */
function nodeField(t: unknown, node: string): FieldMap {
  return {
    node: (t as ObjectBuilder<Edge<object>>).field({
      type: node as 'Node',
      nullable: false,
      description: 'The node that the edge leads to.',
      resolve: (edge) => edge.node,
    }),
  };
}

/** `edges` and `pageInfo` with the types that one connection narrows them to. */
export function pageFields(builder: unknown, edge: NamedType, pageInfo: NamedType): FieldMap {
  const t = builder as ObjectBuilder<AnyPage>;
  return {
    edges: t.field({
      type: [edge as Ref<Edge<object>>],
      nullable: REQUIRED_LIST,
      description: 'The nodes of this page, each with its cursor.',
      resolve: (page) => page.nodes.map((node, index) => ({ node, cursor: () => page.cursorAt(index) })),
    }),
    pageInfo: t.field({
      type: pageInfo as Ref<AnyPage>,
      nullable: false,
      description: 'Where this page lies in the list.',
      resolve: (page) => page,
    }),
  };
}

function nodesField(t: unknown, node: string): FieldMap {
  return {
    nodes: (t as ObjectBuilder<AnyPage>).field({
      type: [node as 'Node'],
      nullable: REQUIRED_LIST,
      description: 'The nodes of this page.',
      resolve: (page) => page.nodes,
    }),
  };
}

export const baseInterfaces = perSchema(({ builder }) => {
  const pageInfo = builder.interfaceRef<AnyPage>('PageInfo').implement({
    description: 'Where a page lies in its list.',
    fields: (t) => ({
      hasNextPage: t.exposeBoolean('hasNextPage', { nullable: false, description: 'Whether more nodes follow.' }),
      hasPreviousPage: t.exposeBoolean('hasPreviousPage', {
        nullable: false,
        description: 'Whether nodes come before.',
      }),
      startCursor: t.string({
        description: 'The cursor of the first node, for `before`.',
        resolve: (page) => (page.nodes.length > 0 ? page.cursorAt(0) : null),
      }),
      endCursor: t.string({
        description: 'The cursor of the last node, for `after`.',
        resolve: (page) => (page.nodes.length > 0 ? page.cursorAt(page.nodes.length - 1) : null),
      }),
    }),
  });
  const wpPageInfo = builder
    .interfaceRef<AnyPage>('WPPageInfo')
    .implement({ description: 'Where a page lies in its list.', interfaces: [pageInfo] });
  const edge = builder.interfaceRef<Edge<object>>('Edge').implement({
    description: 'A link to a node.',
    fields: (t) => ({
      ...nodeField(t, 'Node'),
      cursor: t.string({
        description: 'The place of the node in its list, for `after` and `before`.',
        resolve: ({ cursor }) => cursor?.(),
      }),
    }),
  });
  const oneToOne = builder
    .interfaceRef<Edge<object>>('OneToOneConnection')
    .implement({ description: 'A link to a single node.', interfaces: [edge] });
  const connection = builder.interfaceRef<AnyPage>('Connection').implement({
    description: 'One page of a list of nodes.',
    fields: (t) => ({
      ...pageFields(t, edge, pageInfo),
      ...nodesField(t, 'Node'),
      totalCount: t.int({
        description: 'How many nodes the whole list has, on all of its pages.',
        resolve: (page): MaybeAsync<number> => page.total(),
      }),
    }),
  });
  return { pageInfo, wpPageInfo, edge, oneToOne, connection };
});

/** Defines something once for each schema and type of node. */
function perNodeType<Part>(define: (kit: SchemaKit, node: string) => Part): (kit: SchemaKit, node: string) => Part {
  const madeIn = perSchema(() => new Map<string, Part>());
  return (kit, node) => {
    const made = madeIn(kit);
    if (!made.has(node)) made.set(node, define(kit, node));
    return made.get(node) as Part;
  };
}

/** `PostConnectionEdge`: what every edge to a post implements. */
export const edgeInterface = perNodeType((kit, node) =>
  kit.builder.interfaceRef<Edge<object>>(`${node}ConnectionEdge`).implement({
    description: `A link to a node of the type ${node}.`,
    interfaces: [baseInterfaces(kit).edge],
    fields: (t) => nodeField(t, node),
  }),
);

/** `PostConnection` and `PostConnectionPageInfo`: what every connection to posts implements. */
export const listInterfaces = perNodeType((kit, node) => {
  const base = baseInterfaces(kit);
  const edge = edgeInterface(kit, node);
  const pageInfo = kit.builder.interfaceRef<AnyPage>(`${node}ConnectionPageInfo`).implement({
    description: `Where a page lies in a list of ${node} nodes.`,
    interfaces: [base.wpPageInfo, base.pageInfo],
  });
  const connection = kit.builder.interfaceRef<AnyPage>(`${node}Connection`).implement({
    description: `One page of a list of ${node} nodes.`,
    interfaces: [base.connection],
    fields: (t) => ({ ...pageFields(t, edge, pageInfo), ...nodesField(t, node) }),
  });
  return { edge, pageInfo, connection };
});
