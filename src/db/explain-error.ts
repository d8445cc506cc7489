import { badInput, PressgateError, systemCode } from '../errors.js';

const CONNECTION_LOST = /^(08...|57P0[123]|53300|CONNECTION_\w+|CONNECT_TIMEOUT|ECONNREFUSED|ECONNRESET|EPIPE)$/;

/** The refusal that an error stands for: itself, or a known failure of the database or the disk. */
export function asRefusal(error: unknown): PressgateError | undefined {
  if (error instanceof PressgateError) return error;
  const code = systemCode(error) ?? '';
  const unavailable = (message: string): PressgateError =>
    new PressgateError('UNAVAILABLE', message, { retryAfter: 1 }, { cause: error });

  if (isConnectionLost(error)) return unavailable('The database cannot be reached. Try again shortly.');
  switch (code) {
    case 'QUEUE_TIMEOUT':
      return unavailable('The server is too busy. Try again shortly.');
    case '40001': // a replica had to drop rows that the statement was reading
    case '40P01':
      return unavailable('The request clashed with a write at the same moment. Try again.');
    case '25006':
      return unavailable('The database is read-only, so nothing was saved. Try again when it takes writes.');
    case '53100':
    case 'ENOSPC':
    case 'EDQUOT':
      return unavailable('The disk is full, so nothing was saved. Free some space and try again.');
    case '57014':
    case 'QUERY_TIMEOUT':
      return new PressgateError(
        'LIMIT_EXCEEDED',
        'The request took longer than one statement may (limits.statementSeconds). Ask for less.',
        {
          limit: 'limits.statementSeconds',
        },
      );
    case '22021':
    case '22P05':
    case 'NUL_CHARACTER':
      return badInput('Text cannot contain the NUL character.');
    case '22003':
      return badInput('A number in the request is out of range.');
    case '54000':
      return new PressgateError('LIMIT_EXCEEDED', 'A value in the request is too long for the database. Shorten it.');
    default:
      return undefined;
  }
}

export const isConnectionLost = (error: unknown): boolean =>
  CONNECTION_LOST.test(systemCode(error) ?? '') || isUnreachable(error);

/** The driver passes on the system's own error for a name that does not resolve, a dead route or a missing socket. */
function isUnreachable(error: unknown): boolean {
  const { syscall = '', code } = (error ?? {}) as NodeJS.ErrnoException;
  return ['connect', 'getaddrinfo'].includes(syscall) || (syscall === 'read' && code === 'ETIMEDOUT');
}
