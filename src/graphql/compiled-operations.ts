import {
  getNamedType,
  getOperationAST,
  isAbstractType,
  isCompositeType,
  isInputObjectType,
  isUnionType,
  Kind,
  OperationTypeNode,
  typeFromAST,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLNamedType,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Log } from '../log.js';
import type { Context } from './builder.js';
import { compilesFaithfully, withPositions } from './compiler-gaps.js';

/** Compiling costs about as much as fifty runs save, so an operation must first show that it comes back. */
const USES_BEFORE_COMPILING = 20;
/** The compiler writes code for every possible type of every abstract field, which nesting multiplies. */
const MAX_COMPILED_FIELDS = 1500;

const MAX_COMPILED_TEXT = 50_000;

interface Entry {
  readonly schema: GraphQLSchema;
  readonly operationName: string | undefined;
  uses: number;
}

/** Gives nothing if it refuses the variables, and has then run nothing. The interpreter judges those, and sets the status. */
type Run = (context: Context, variables: ExecutionArgs['variableValues']) => Promise<ExecutionResult | undefined>;

export interface Compiler {
  countUse(args: ExecutionArgs): void;
  /** Only queries ever have code. */
  codeFor(args: ExecutionArgs): Run | undefined;
}

/** Turns frequent queries into JavaScript. Compiled code cannot wait for a `resolveType`, so none may be async. */
export function createCompiler(log: Log): Compiler {
  // Yoga's parser cache gives the same document for the same text.
  const entries = new WeakMap<DocumentNode, Entry>();
  const code = new LRUCache<Entry, Run>({ max: 200, dispose: (_compiled, entry) => (entry.uses = 0) });

  // The compiler is slow to load, so the start does not wait for it. Until it is done, the interpreter answers.
  async function compile(entry: Entry, document: DocumentNode): Promise<void> {
    if (!compilesFaithfully(entry.schema, document)) return;
    const { compileQuery, isCompiledQuery } = await import('graphql-jit');
    const compiled = compileQuery(entry.schema, document, entry.operationName);
    if (!isCompiledQuery(compiled)) return;
    code.set(entry, async (context, variables) => {
      const result = await compiled.query(undefined, context, variables);
      return 'data' in result ? withPositions(result, document) : undefined;
    });
  }

  function entryOf({ schema, document, operationName }: ExecutionArgs): Entry {
    const name = operationName ?? undefined;
    let entry = entries.get(document);
    if (entry?.schema !== schema || entry.operationName !== name) {
      entries.set(document, (entry = { schema, operationName: name, uses: 0 }));
    }
    return entry;
  }

  return {
    codeFor: (args) => code.get(entryOf(args)),
    countUse(args) {
      const entry = entryOf(args);
      if (++entry.uses !== USES_BEFORE_COMPILING) return;
      if (compiledSize(entry.schema, args.document, entry.operationName) > MAX_COMPILED_FIELDS) return;
      compile(entry, args.document).catch((err: unknown) => log.warn({ err }, 'Could not compile an operation'));
    },
  };
}

export function compiledOperations(compiler: Compiler): Plugin<Context> {
  return {
    onExecute({ args, executeFn, setExecuteFn }) {
      compiler.countUse(args);
      const run = compiler.codeFor(args);
      if (!run) return;
      setExecuteFn(
        async (given: ExecutionArgs) =>
          (await run(args.contextValue, given.variableValues)) ?? (executeFn(given) as ExecutionResult),
      );
    },
  };
}

/** The compiler writes out a variable's input type in full, and runs out of memory on one that nests without end. */
function containsItself(type: GraphQLNamedType | undefined, above: readonly GraphQLNamedType[] = []): boolean {
  if (!isInputObjectType(type)) return false;
  if (above.includes(type)) return true;
  return Object.values(type.getFields()).some((field) => containsItself(getNamedType(field.type), [...above, type]));
}

/** An upper bound on the fields that compiling would write code for. Infinite for what should not be compiled. */
function compiledSize(schema: GraphQLSchema, document: DocumentNode, operationName: string | undefined): number {
  const operation = getOperationAST(document, operationName);
  if (operation?.operation !== OperationTypeNode.QUERY || (document.loc?.end ?? 0) > MAX_COMPILED_TEXT) return Infinity;
  const variableTypes = operation.variableDefinitions?.map(({ type }) => getNamedType(typeFromAST(schema, type)));
  if (variableTypes?.some((type) => containsItself(type))) return Infinity;
  const fragments = new Map(
    document.definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
  );
  const known = new Map<SelectionSetNode, number>();

  function sizeOf(selections: SelectionSetNode, type: GraphQLNamedType | null | undefined): number {
    if (!isCompositeType(type)) return Infinity; // introspection
    let size = known.get(selections);
    if (size !== undefined) return size;
    size = 0;
    for (const selection of selections.selections) {
      const node = selection.kind === Kind.FRAGMENT_SPREAD ? fragments.get(selection.name.value) : selection;
      if (!node?.selectionSet) {
        size += 1;
      } else if (node.kind === Kind.FIELD) {
        const fieldType = isUnionType(type) ? undefined : getNamedType(type.getFields()[node.name.value]?.type);
        const copies = isAbstractType(fieldType) ? schema.getPossibleTypes(fieldType).length : 1;
        size += 1 + copies * sizeOf(node.selectionSet, fieldType);
      } else {
        size += sizeOf(node.selectionSet, node.typeCondition ? schema.getType(node.typeCondition.name.value) : type);
      }
    }
    known.set(selections, size);
    return size;
  }
  return sizeOf(operation.selectionSet, schema.getQueryType());
}
