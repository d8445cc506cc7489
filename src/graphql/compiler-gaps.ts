// Where graphql-jit answers otherwise than the interpreter. A query's answer must not change once it is frequent.
import {
  BREAK,
  getNamedType,
  getNullableType,
  GraphQLError,
  isInputObjectType,
  isListType,
  isNonNullType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type Source,
  type SourceLocation,
} from 'graphql';

/** False for a document that holds something which compiled code gets wrong. */
export function compilesFaithfully(schema: GraphQLSchema, document: DocumentNode): boolean {
  const types = new TypeInfo(schema);
  const nullable = new Set<string>();
  const required = new Set<string>();
  let faithful = true;
  const giveUpIf = (condition: boolean): unknown => (condition ? ((faithful = false), BREAK) : undefined);

  const visitor = visitWithTypeInfo(types, {
    // It keeps variables and results in plain objects, which have inherited members.
    Field: ({ alias }) => giveUpIf(alias?.value === '__proto__'),
    VariableDefinition({ variable, type }) {
      if (type.kind !== Kind.NON_NULL_TYPE) nullable.add(variable.name.value);
      const named = getNamedType(types.getInputType());
      return giveUpIf(variable.name.value in Object.prototype || (isInputObjectType(named) && named.isOneOf)) ?? false;
    },
    Variable({ name }, _key, parent) {
      if (isNonNullType(types.getInputType())) required.add(name.value);
      const isInputField = parent !== undefined && 'kind' in parent && parent.kind === Kind.OBJECT_FIELD;
      return giveUpIf(
        // It loses the fields of a fragment that is spread twice, if the first is skipped.
        Boolean(types.getDirective()) ||
          // It leaves out a variable inside a scalar's literal, as in `args: { p: $id }`.
          isInScalar(types, parent) ||
          // For a variable that was not sent, it gives an input field null in the place of its default.
          (isInputField && types.getDefaultValue() !== undefined),
      );
    },
  });
  visit(document, visitor);
  // It lets a null through to where none may be.
  return faithful && ![...required].some((name) => nullable.has(name));
}

/** Inside a scalar's literal, a member has no type, and a list is not where a list type is. */
function isInScalar(types: TypeInfo, parent: unknown): boolean {
  return !types.getInputType() || (Array.isArray(parent) && !isListType(getNullableType(types.getParentInputType())));
}

/** Its errors have a line and a column, but Yoga works those out anew from positions in the text. */
export function withPositions(result: ExecutionResult, { loc }: DocumentNode): ExecutionResult {
  if (!result.errors || !loc) return result;
  const { source } = loc;
  const positionOf = positionsIn(source);
  const errors = result.errors.map(
    ({ message, locations, path, originalError }) =>
      new GraphQLError(message, { source, positions: locations?.map(positionOf), path, originalError }),
  );
  return { errors, data: result.data };
}

function positionsIn({ body }: Source): (location: SourceLocation) => number {
  const lineStarts = [0, ...[...body.matchAll(/\r\n|[\n\r]/g)].map((end) => end.index + end[0].length)];
  return ({ line, column }) => (lineStarts[line - 1] ?? 0) + column - 1;
}
