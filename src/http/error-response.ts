import { asRefusal } from '../db/explain-error.js';
import { ERROR_STATUS } from '../errors.js';
import type { Log } from '../log.js';

/** Answers in GraphQL's error format on every route, so that a client has one shape to read. */
export function errorResponse(thrown: unknown, log: Log): Response {
  const error = asRefusal(thrown);
  if (!error) {
    log.error({ err: thrown }, 'A request failed');
    const masked = {
      message: 'Unexpected error. The server log has the cause.',
      extensions: { code: 'INTERNAL_SERVER_ERROR' },
    };
    return Response.json({ errors: [masked] }, { status: 500 });
  }
  const { status, retryAfter, ...details } = error.details;
  return Response.json(
    { errors: [{ message: error.message, extensions: { ...details, retryAfter, code: error.code } }] },
    {
      status: typeof status === 'number' ? status : ERROR_STATUS[error.code],
      headers: typeof retryAfter === 'number' ? { 'retry-after': String(retryAfter) } : {},
    },
  );
}
