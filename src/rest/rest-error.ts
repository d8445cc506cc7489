import { asRefusal } from '../db/explain-error.js';
import { ERROR_STATUS, type PressgateError } from '../errors.js';
import type { Scope } from '../store/scope.js';
import { reply, type RestEndpoint, type RestParams, type RestResponse } from './route.js';

/** A refusal that only the REST API has, with WordPress's code for it. */
export class RestError extends Error {
  override readonly name = 'RestError';

  constructor(
    readonly code: string,
    message: string,
    readonly status: number,
    readonly data: RestParams = {},
  ) {
    super(message);
  }
}

/** 401 for a visitor, and 403 for a user. `action` completes "You are not allowed to …". */
export const forbidden = ({ viewer }: Scope, code: string, action: string): RestError =>
  new RestError(code, `You are not allowed to ${action}.`, viewer.user ? 403 : 401);

export function invalidParams(params: Readonly<Record<string, string>>): RestError {
  return new RestError('rest_invalid_param', `Invalid parameter(s): ${Object.keys(params).join(', ')}`, 400, {
    params,
  });
}

/** `subject` is something like "A term", which can only be deleted for good. */
export function requireForce(force: boolean, subject: string): void {
  if (!force)
    throw new RestError('rest_trash_not_supported', `${subject} has no trash. Set force=true to delete it.`, 501);
}

/** Any failure in WordPress's shape. One that is not deliberate is logged, and hidden from the client. */
export function errorReply({ log }: Scope, thrown: unknown, codes: RestEndpoint['codes'] = {}): RestResponse {
  if (thrown instanceof RestError) {
    const { code, message, status, data } = thrown;
    return reply({ code, message, data: { status, ...data } }, status);
  }
  const error = asRefusal(thrown);
  if (!error) {
    log.error({ err: thrown }, 'A REST request failed');
    const message = 'Unexpected error. The server log has the cause.';
    return reply({ code: 'internal_server_error', message, data: { status: 500 } }, 500);
  }
  const { reason, termId, status: given, ...details } = error.details;
  const code = typeof reason === 'string' ? codeForReason(reason) : codeForKind(error, codes);
  const status = typeof given === 'number' ? given : (STATUS_BY_CODE[code] ?? ERROR_STATUS[error.code]);
  const headers = typeof details.retryAfter === 'number' ? { 'Retry-After': String(details.retryAfter) } : undefined;
  return reply({ code, message: error.message, data: { status, term_id: termId, ...details } }, status, headers);
}

/** Where WordPress's status is not the one that the kind of refusal suggests. */
const STATUS_BY_CODE: Readonly<Record<string, number>> = {
  rest_comment_invalid_post_id: 403,
  rest_cookie_invalid_nonce: 403,
  comment_flood: 400,
  rest_already_trashed: 410,
};

/** These come from below WordPress's REST API, and so lack its prefix. */
const UNPREFIXED =
  /^(?:rest_|empty_|existing_|incorrect_|duplicate_|term_exists|comment_(?:duplicate|flood|\w+_length))/;

const codeForReason = (reason: string): string => (UNPREFIXED.test(reason) ? reason : `rest_${reason}`);

function codeForKind({ code }: PressgateError, codes: NonNullable<RestEndpoint['codes']>): string {
  if (code === 'UNAUTHENTICATED' || code === 'FORBIDDEN') return codes.refused ?? 'rest_forbidden';
  if (code === 'NOT_FOUND') return codes.missing ?? 'rest_not_found';
  return code === 'BAD_USER_INPUT' ? 'rest_invalid_param' : `rest_${code.toLowerCase()}`;
}
