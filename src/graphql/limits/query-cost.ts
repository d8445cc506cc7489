import {
  getNamedType,
  getNullableType,
  isListType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { fragmentsOf } from './check-shape.js';
import { connectionSize, wpQuerySize } from './page-size.js';

export type Variables = Readonly<Record<string, unknown>>;
type Size = (variables: Variables) => number;

/** The cost of a selection for one object: its fields, and each list's own cost as many times as it is long. */
interface Plan {
  fields: number;
  lists: { size: Size; each: Plan }[];
}

/** What lies around a selection. `page` is the length of the connection whose `nodes` and `edges` it may name. */
interface Surroundings {
  page?: Size;
  inList: boolean;
}

/** Fields that hold a whole document. */
const HEAVY = new Set(['content', 'blocks']);
const HEAVY_COST = 50;
/** Each row has one parent, so the levels of a tree share its rows out: they do not multiply by their page sizes. */
const BRANCHES = new Set(['children', 'childItems', 'replies', 'innerBlocks']);
const BRANCHING = 3;
const PLAIN_LIST = 5;

/**
 * Estimates how many values an operation returns if every page is full. The walk happens once for a document, which
 * must have passed `checkShape` and validation. What it returns is then cheap to call with each request's variables.
 */
export function costOf(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  maxPageSize: number,
): Size {
  const fragments = fragmentsOf(document);

  function add(
    plan: Plan,
    set: SelectionSetNode,
    type: GraphQLNamedType | null | undefined,
    around: Surroundings,
  ): Plan {
    for (const node of set.selections) {
      if (node.kind === Kind.FIELD) {
        addField(plan, node, type, around);
        continue;
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      const condition = fragment?.typeCondition?.name.value;
      if (fragment) add(plan, fragment.selectionSet, condition ? schema.getType(condition) : type, around);
    }
    return plan;
  }

  function addField(
    plan: Plan,
    node: FieldNode,
    parent: GraphQLNamedType | null | undefined,
    around: Surroundings,
  ): void {
    const name = node.name.value;
    plan.fields += HEAVY.has(name) ? HEAVY_COST : 1;
    const field = fieldOf(parent, name);
    if (!field || !node.selectionSet) return;
    const type = getNamedType(field.type);
    const isBranch = around.inList && BRANCHES.has(name);
    if (!isListType(getNullableType(field.type))) {
      const page = pageOf(field, node, isBranch ? BRANCHING : maxPageSize);
      add(plan, node.selectionSet, type, { page, inList: around.inList && name === 'node' });
      return;
    }
    const length = type.name.startsWith('__') ? introspectedLength(node) : isBranch ? BRANCHING : PLAIN_LIST;
    const each = add({ fields: 0, lists: [] }, node.selectionSet, type, { inList: true });
    plan.lists.push({ size: around.page ?? entityCount(node) ?? (() => length), each });
  }

  const root = add({ fields: 0, lists: [] }, operation.selectionSet, schema.getRootType(operation.operation), {
    inList: false,
  });
  const defaults = (operation.variableDefinitions ?? []).flatMap(({ variable, defaultValue }): [string, unknown][] =>
    defaultValue ? [[variable.name.value, valueFromASTUntyped(defaultValue)]] : [],
  );
  const usual = Object.fromEntries(defaults);
  return (variables) => total(root, defaults.length > 0 ? { ...usual, ...variables } : variables);
}

function total({ fields, lists }: Plan, variables: Variables): number {
  let cost = fields;
  for (const { size, each } of lists) cost += size(variables) * total(each, variables);
  return cost;
}

function fieldOf(
  parent: GraphQLNamedType | null | undefined,
  name: string,
): GraphQLField<unknown, unknown> | undefined {
  const meta = [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
  return meta ?? (parent && 'getInterfaces' in parent ? parent.getFields()[name] : undefined);
}

function argumentOf(node: FieldNode, name: string): (variables: Variables) => unknown {
  const given = node.arguments?.find((candidate) => candidate.name.value === name)?.value;
  return (variables) => given && valueFromASTUntyped(given, variables);
}

function entityCount(node: FieldNode): Size | undefined {
  if (node.name.value !== '_entities') return undefined;
  const representations = argumentOf(node, 'representations');
  return (variables) => [representations(variables)].flat().length;
}

function pageOf(field: GraphQLField<unknown, unknown>, node: FieldNode, longest: number): Size | undefined {
  if (field.name === 'wpQuery') {
    const [where, args] = [argumentOf(node, 'where'), argumentOf(node, 'args')];
    return (variables) => Math.max(wpQuerySize(where(variables)), wpQuerySize(args(variables)));
  }
  if (!field.args.some(({ name }) => name === 'first')) return undefined;
  const [first, last] = [argumentOf(node, 'first'), argumentOf(node, 'last')];
  return (variables) => connectionSize(first(variables), last(variables), longest);
}

/** Fixed, so that the usual introspection query fits on any site. Tools give these lists no aliases. */
const introspectedLength = ({ name, alias }: FieldNode): number => (name.value === 'types' ? 500 : alias ? 40 : 2);
