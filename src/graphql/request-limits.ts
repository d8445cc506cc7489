import { getOperationAST, type DocumentNode, type ExecutionArgs, type GraphQLSchema, type Source } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { Config } from '../config/config.js';
import type { Services } from '../store/scope.js';
import type { Context } from './builder.js';
import { checkText, checkVariables } from './limits/check-nesting.js';
import { checkShape } from './limits/check-shape.js';
import { limitError } from './limits/limit-error.js';
import { costOf, type Variables } from './limits/query-cost.js';

type CostCheck = (args: ExecutionArgs) => void;

export function requestLimits({ config }: Services, checkCost: CostCheck): Plugin<Context>[] {
  const costLimit: Plugin<Context> = {
    onExecute: ({ args }) => checkCost(args),
    onSubscribe: ({ args }) => checkCost(args),
  };
  return [shapeLimits(config), costLimit, retryAfterHeader()];
}

/** These checks are part of parsing, so a cached query does not pay for them again. */
function shapeLimits({ limits }: Config): Plugin<Context> {
  return {
    onParams: ({ params }) => checkVariables(params?.variables),
    onParse({ parseFn, setParseFn }) {
      setParseFn((source: string | Source, options) => {
        checkText(source, limits);
        const document = parseFn(source, options) as DocumentNode;
        checkShape(document, limits);
        return document;
      });
    },
  };
}

export function createCostCheck({ limits, maxPageSize }: Config): CostCheck {
  const planned = new WeakMap<object, { schema: GraphQLSchema; cost: (variables: Variables) => number }>();

  return ({ schema, document, operationName, variableValues }) => {
    const operation = getOperationAST(document, operationName);
    if (!operation) return;
    let plan = planned.get(operation);
    if (plan?.schema !== schema) {
      plan = { schema, cost: costOf(schema, document, operation, maxPageSize) };
      planned.set(operation, plan);
    }
    const cost = plan.cost(variableValues ?? {});
    if (cost <= limits.cost) return;
    throw limitError(
      `The query's cost is ${cost}, and the limit is ${limits.cost} (limits.cost). Ask for smaller pages, or nest fewer lists.`,
      { limit: 'limits.cost', maximum: limits.cost, cost },
    );
  };
}

/** Lifts a resolver's rate limit into HTTP. The status stays 200 if another field succeeded, lest a client repeat it. */
function retryAfterHeader(): Plugin<Context> {
  return {
    onExecutionResult({ result }) {
      const limited =
        result && 'errors' in result && result.errors?.find((error) => error.extensions?.code === 'RATE_LIMITED');
      if (!limited) return;
      const nothingDone = Object.values((result.data ?? {}) as object).every((value) => value === null);
      limited.extensions.http = {
        status: nothingDone ? 429 : 200,
        headers: { 'retry-after': String(limited.extensions.retryAfter) },
      };
    },
  };
}
