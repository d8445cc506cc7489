/** Every code that a deliberate refusal can carry, with the HTTP status that stands for it. */
export const ERROR_STATUS = {
  BAD_USER_INPUT: 400,
  LIMIT_EXCEEDED: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  MEDIA_IN_USE: 409,
  RATE_LIMITED: 429,
  BAD_CONFIG: 500,
  UNAVAILABLE: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** A deliberate refusal. Its message and details are shown to the caller; any other error is logged and masked. */
export class PressgateError extends Error {
  override readonly name = 'PressgateError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: Readonly<Record<string, unknown>> = {},
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export const badInput = (message: string, details?: Record<string, unknown>): PressgateError =>
  new PressgateError('BAD_USER_INPUT', message, details);

export const notFound = (message: string): PressgateError => new PressgateError('NOT_FOUND', message);

/** The code that Node.js or PostgreSQL put on an error, such as `ENOENT` or `40P01`. */
export function systemCode(error: unknown): string | undefined {
  const code: unknown = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

export function messageOf(error: unknown): string {
  const message: unknown = typeof error === 'object' && error !== null && 'message' in error ? error.message : error;
  return String(message) || (systemCode(error) ?? 'unknown error');
}
