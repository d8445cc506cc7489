import { GraphQLError } from 'graphql';
import { asRefusal } from '../db/explain-error.js';
import type { Log } from '../log.js';

/** Refusals and the client's own mistakes pass, with a code. Anything else is logged, and hidden from the client. */
export function maskError(error: unknown, log: Log): GraphQLError {
  const located = error instanceof GraphQLError ? error : undefined;
  const cause = located ? located.originalError : error;
  const where = { nodes: located?.nodes, path: located?.path };
  const refusal = asRefusal(cause);
  if (refusal) {
    if (refusal.code === 'UNAVAILABLE') log.warn({ err: cause }, refusal.message);
    return new GraphQLError(refusal.message, { ...where, extensions: { ...refusal.details, code: refusal.code } });
  }
  // Before execution, a GraphQLError is about the request. During it, one is a fault in our schema.
  if (located && !located.path && (!cause || cause instanceof GraphQLError)) return located;
  log.error({ err: cause ?? error, path: located?.path }, 'A GraphQL request failed');
  return new GraphQLError('Unexpected error. The server log has the cause.', {
    ...where,
    extensions: { code: 'INTERNAL_SERVER_ERROR', unexpected: true },
  });
}
