import { Response as FastResponse } from '@whatwg-node/server';
import type { DocumentNode, ExecutionArgs, ExecutionResult, GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { VISITOR } from '../site/viewer.js';
import type { Context } from './builder.js';
import type { Compiler } from './compiled-operations.js';
import { checkVariables } from './limits/check-nesting.js';
import { readAsVisitor } from './route-reads.js';

type Endpoint = (request: Request, context: Context) => Response | Promise<Response>;

export interface Shortcut {
  /** Goes after the plugin that compiles. */
  readonly plugin: Plugin<Context>;
  answer(request: Request, body: string, context: Context, viaYoga: Endpoint): Promise<Response>;
}

interface Needs {
  readonly schemaFor: (context: Context) => GraphQLSchema;
  readonly compiler: Compiler;
  readonly checkCost: (args: ExecutionArgs) => void;
}

interface Params {
  readonly query: string;
  readonly operationName: string | undefined;
  readonly variables: Record<string, unknown> | undefined;
}

/** What Yoga made of a request. */
interface Verdict {
  readonly schema: GraphQLSchema;
  readonly document: DocumentNode;
}

/**
 * Answers a visitor's query without Yoga, whose layers are a sixth of the work of a small one. It only takes a compiled
 * query that Yoga has already parsed, validated and answered with the same headers, and leaves every error to Yoga.
 */
export function repeatedQueries({ schemaFor, compiler, checkCost }: Needs): Shortcut {
  const known = new LRUCache<string, Verdict & { contentType: string }>({ max: 200 });
  const verdicts = new WeakMap<Request, Verdict>();
  const failures = new WeakMap<Request, ExecutionResult>();

  function isAllowed(args: ExecutionArgs): boolean {
    try {
      checkVariables(args.variableValues);
      checkCost(args);
      return true;
    } catch {
      return false;
    }
  }

  async function answer(request: Request, body: string, context: Context, viaYoga: Endpoint): Promise<Response> {
    const params = context.viewer === VISITOR ? plainParams(body) : undefined;
    if (!params) return viaYoga(request, context);
    const { query, operationName, variables } = params;
    const key = [request.headers.get('accept'), request.headers.get('content-type'), operationName, query].join('\n');
    const entry = known.get(key);

    if (entry?.schema === schemaFor(context)) {
      const args = { schema: entry.schema, document: entry.document, operationName, variableValues: variables };
      const run = isAllowed(args) && compiler.codeFor(args);
      const result = run ? await run(readAsVisitor(context), variables) : undefined;
      if (result?.errors) failures.set(request, result);
      else if (result) return jsonResponse(result, entry.contentType);
    }

    const response = await viaYoga(request, context);
    const [verdict, contentType] = [verdicts.get(request), response.headers.get('content-type')];
    if (verdict && compiler.codeFor({ ...verdict, operationName }) && contentType?.includes('json'))
      known.set(key, { ...verdict, contentType });
    return response;
  }

  const plugin: Plugin<Context> = {
    onExecute({ args, setExecuteFn }) {
      const { request } = args.contextValue;
      const failure = failures.get(request);
      if (failure) setExecuteFn(() => failure);
      else verdicts.set(request, { schema: args.schema as GraphQLSchema, document: args.document as DocumentNode });
    },
  };
  return { plugin, answer };
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Undefined for a body that holds anything unusual. */
function plainParams(body: string): Params | undefined {
  let parsed: unknown;
  try {
    parsed = JSON.parse(body);
  } catch {
    return undefined;
  }
  if (!isRecord(parsed)) return undefined;
  const { query, operationName, variables, extensions, ...others } = parsed;
  const isPlain =
    typeof query === 'string' &&
    (operationName == null || (typeof operationName === 'string' && /^\w+$/.test(operationName))) &&
    (variables == null || isRecord(variables)) &&
    (extensions == null || (isRecord(extensions) && !('persistedQuery' in extensions))) &&
    Object.keys(others).length === 0;
  return isPlain ? { query, operationName: operationName ?? undefined, variables: variables ?? undefined } : undefined;
}

function jsonResponse({ data }: ExecutionResult, contentType: string): Response {
  const text = JSON.stringify({ data });
  const headers = { 'content-type': contentType, 'content-length': String(Buffer.byteLength(text)) };
  return new FastResponse(text, { headers });
}
