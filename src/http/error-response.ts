import { ERROR_STATUS, PressgateError } from '../errors.js';
import type { Log } from '../log.js';

/** Answers in GraphQL's error format on every route, so that a client has one shape to read. */
export function errorResponse(error: unknown, log: Log): Response {
  if (!(error instanceof PressgateError)) {
    log.error({ err: error }, 'A request failed');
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
