import type { FieldMap, FieldRef, InputFieldMap, InputShapeFromFields } from '@pothos/core';
import { andThen, type MaybeAsync } from '../../content/read/maybe-async.js';
import type { Page, Paging } from '../../content/read/page.js';
import { badInput } from '../../errors.js';
import type { Context, SchemaKit, Types } from '../builder.js';
import {
  baseInterfaces,
  edgeInterface,
  listInterfaces,
  pageFields,
  type AnyPage,
  type Edge,
} from './connection-interfaces.js';
import type { InputBuilder, ObjectBuilder } from './mutation.js';
import { withoutNulls, type WithoutNulls } from './nulls.js';

const DEFAULT_PAGE_SIZE = 10;

/** The `where` argument that some input fields give, with nulls left out. It is `{}` when none was sent. */
export type WhereOf<Fields extends InputFieldMap> = WithoutNulls<InputShapeFromFields<Fields>>;

/** A field of any kind of type: pass it to `builder.objectField`, `interfaceField` or `queryField`. */
export type FieldMaker = (t: unknown) => FieldRef<Types, unknown, never>;

interface RelationSpec<Node, Fields extends InputFieldMap> {
  /** The start of its types' names: `PostToCategory` gives `PostToCategoryConnection` and so on. */
  readonly name: string;
  /** The name of the nodes' type. */
  readonly node: string;
  readonly description: string;
  readonly deprecationReason?: string;
  readonly where?: (t: InputBuilder) => Fields;
  readonly edgeFields?: (t: ObjectBuilder<Edge<Node>>) => FieldMap;
}

export interface ConnectionSpec<Parent, Node, Fields extends InputFieldMap, Result> extends RelationSpec<Node, Fields> {
  readonly resolve: (
    parent: Parent,
    args: { paging: Paging; where: WhereOf<Fields> },
    context: Context,
  ) => MaybeAsync<(Result & Page<Node>) | null>;
  /** More fields of the connection. They get what `resolve` returned. */
  readonly fields?: (t: ObjectBuilder<Result & Page<Node>>) => FieldMap;
}

export interface EdgeSpec<Parent, Node, Fields extends InputFieldMap> extends RelationSpec<Node, Fields> {
  readonly resolve: (parent: Parent, context: Context, where: WhereOf<Fields>) => MaybeAsync<Node | null | undefined>;
}

type Nullable<Shape> = { [Key in keyof Shape]?: Shape[Key] | null };

function pagingOf({ first, last, after, before, offset }: Nullable<Paging>, maxPageSize: number): Paging {
  if (first != null && last != null) throw badInput('Give either "first" or "last", not both.');
  if ((first ?? last ?? 0) < 0) throw badInput(`"${first == null ? 'last' : 'first'}" must not be negative.`);
  if ((offset ?? 0) < 0) throw badInput('"offset" must not be negative.');
  const size = Math.min(first ?? last ?? DEFAULT_PAGE_SIZE, maxPageSize);
  const paging: { -readonly [Key in keyof Paging]: Paging[Key] } = last == null ? { first: size } : { last: size };
  if (after) paging.after = after;
  if (before) paging.before = before;
  if (offset) paging.offset = offset;
  return paging;
}

function whereArgument(
  { builder }: SchemaKit,
  { name, where }: Pick<RelationSpec<never, InputFieldMap>, 'name' | 'where'>,
): (t: ObjectBuilder<unknown>) => InputFieldMap {
  if (!where) return () => ({});
  const type = builder.inputType(`${name}ConnectionWhereArgs`, {
    description: 'Which nodes are wanted, and in what order.',
    fields: where,
  });
  return (t) => ({ where: t.arg({ type, description: 'Filters and ordering.' }) });
}

const whereIn = <Fields extends InputFieldMap>(args: object): WhereOf<Fields> =>
  ('where' in args && args.where ? withoutNulls(args.where) : {}) as WhereOf<Fields>;

/** Defines a connection's types under WPGraphQL's names, and returns its field. */
export function connection<Parent, Node extends object, Fields extends InputFieldMap, Result = unknown>(
  kit: SchemaKit,
  spec: ConnectionSpec<Parent, Node, Fields, Result>,
): FieldMaker {
  const { builder } = kit;
  const base = baseInterfaces(kit);
  const family = listInterfaces(kit, spec.node);
  const edge = builder.objectRef<Edge<object>>(`${spec.name}ConnectionEdge`).implement({
    description: `A node of the type ${spec.node}, with its cursor.`,
    interfaces: [base.edge, family.edge],
    fields: (t) => spec.edgeFields?.(t) ?? {},
  });
  const pageInfo = builder.objectRef<AnyPage>(`${spec.name}ConnectionPageInfo`).implement({
    description: 'Where a page lies in its list.',
    interfaces: [base.pageInfo, base.wpPageInfo, family.pageInfo],
  });
  const type = builder.objectRef<AnyPage>(`${spec.name}Connection`).implement({
    description: `One page of a list of ${spec.node} nodes.`,
    interfaces: [base.connection, family.connection],
    fields: (t) => ({ ...pageFields(t, edge, pageInfo), ...spec.fields?.(t) }),
  });
  const where = whereArgument(kit, spec);

  return (fieldBuilder) => {
    const t = fieldBuilder as ObjectBuilder<unknown>;
    return t.field({
      type,
      description: spec.description,
      deprecationReason: spec.deprecationReason,
      args: {
        first: t.arg.int({ description: 'How many nodes to take from the start. 10 by default.' }),
        last: t.arg.int({ description: 'How many nodes to take from the end.' }),
        after: t.arg.string({ description: 'Only nodes after this cursor.' }),
        before: t.arg.string({ description: 'Only nodes before this cursor.' }),
        offset: t.arg.int({ description: 'How many nodes to skip, for numbered pages.' }),
        ...where(t),
      },
      resolve: (parent, args, context) =>
        spec.resolve(
          parent as Parent,
          { paging: pagingOf(args, context.config.maxPageSize), where: whereIn<Fields>(args) },
          context,
        ),
    });
  };
}

/** The same for a relation to a single node, such as `author { node { name } }`. */
export function oneToOne<Parent, Node extends object, Fields extends InputFieldMap>(
  kit: SchemaKit,
  spec: EdgeSpec<Parent, Node, Fields>,
): FieldMaker {
  const base = baseInterfaces(kit);
  const type = kit.builder.objectRef<Edge<object>>(`${spec.name}ConnectionEdge`).implement({
    description: `A link to one node of the type ${spec.node}.`,
    // A field comes from the last interface that has it, and this one has the narrowest `node`.
    interfaces: [base.edge, base.oneToOne, edgeInterface(kit, spec.node)],
    fields: (t) => spec.edgeFields?.(t) ?? {},
  });
  const where = whereArgument(kit, spec);

  return (fieldBuilder) => {
    const t = fieldBuilder as ObjectBuilder<unknown>;
    return t.field({
      type,
      description: spec.description,
      deprecationReason: spec.deprecationReason,
      args: where(t),
      resolve: (parent, args, context) =>
        andThen(spec.resolve(parent as Parent, context, whereIn<Fields>(args)), (node) => (node ? { node } : null)),
    });
  };
}
