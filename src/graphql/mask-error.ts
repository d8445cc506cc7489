import { GraphQLError } from 'graphql';
import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import { asRefusal } from '../db/explain-error.js';
import type { Log } from '../log.js';
import type { Context } from './builder.js';

/** An error as the client gets it. */
class ShownError extends GraphQLError {}

/** Refusals and the client's own mistakes pass, with a code. Anything else is logged, and hidden from the client. */
export function maskError(error: unknown, log: Log): GraphQLError {
  if (error instanceof ShownError) return error;
  const located = error instanceof GraphQLError ? error : undefined;
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  const where = { nodes: located?.nodes, path: located?.path };

  const refusal = asRefusal(cause);
  if (refusal) {
    if (refusal.code === 'UNAVAILABLE') log.warn({ err: cause }, refusal.message);
    return new ShownError(refusal.message, { ...where, extensions: { ...refusal.details, code: refusal.code } });
  }
  // Before execution, a GraphQLError is about the request. During it, one is a fault in our schema.
  if (located && !located.path && cause instanceof GraphQLError) return located;
  log.error({ err: cause, path: located?.path }, 'A GraphQL request failed');
  return new ShownError('Unexpected error. The server log has the cause.', {
    ...where,
    extensions: { code: 'INTERNAL_SERVER_ERROR', unexpected: true },
  });
}

/** Masks resolvers' errors ahead of Yoga, whose own hook does not know the request and so cannot log its ID. */
export function maskWithRequestLog(): Plugin<Context> {
  return {
    onExecute: ({ args }) => ({
      onExecuteDone({ result, setResult }) {
        if (isAsyncIterable(result) || !result.errors) return;
        setResult({ ...result, errors: result.errors.map((error) => maskError(error, args.contextValue.log)) });
      },
    }),
  };
}
