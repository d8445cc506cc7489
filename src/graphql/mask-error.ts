import { GraphQLError } from 'graphql';
import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import { asRefusal } from '../db/explain-error.js';
import { badInput, messageOf, PressgateError } from '../errors.js';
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
  const where = { nodes: located?.nodes, source: located?.source, positions: located?.positions, path: located?.path };

  const refusal = asRefusal(cause) ?? (located?.path && (tooLargeForInt(cause) ?? nullArgument(cause)));
  if (refusal) {
    if (refusal.code === 'UNAVAILABLE') log.warn({ err: cause }, refusal.message);
    return new ShownError(refusal.message, { ...where, extensions: { ...refusal.details, code: refusal.code } });
  }
  // Before execution, a GraphQLError is about the request. During it, one is a fault in our schema.
  if (located && !located.path && cause instanceof GraphQLError) {
    if (located.extensions.code !== undefined) return located;
    // Only a variable that does not fit its type comes without a code.
    return new ShownError(located.message, { ...where, extensions: { ...located.extensions, code: 'BAD_USER_INPUT' } });
  }
  log.error({ err: cause, path: located?.path }, 'A GraphQL request failed');
  return new ShownError('Unexpected error. The server log has the cause.', {
    ...where,
    extensions: { code: 'INTERNAL_SERVER_ERROR', unexpected: true },
  });
}

/** WordPress's IDs have 64 bits, and the `Int` that WPGraphQL gives them has 32. */
function tooLargeForInt(cause: unknown): PressgateError | undefined {
  if (!messageOf(cause).startsWith('Int cannot represent non 32-bit')) return undefined;
  return new PressgateError(
    'LIMIT_EXCEEDED',
    'A number does not fit the 32 bits of a GraphQL Int. For an ID, use "id" in the place of "databaseId".',
  );
}

/** A variable with a default may stand where a value is required, and so a null in it is found only by execution. */
function nullArgument(cause: unknown): PressgateError | undefined {
  const isOne =
    cause instanceof GraphQLError && /^Argument "\w+" (of non-null type|has invalid value)/.test(cause.message);
  return isOne ? badInput(cause.message) : undefined;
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
