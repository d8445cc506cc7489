import { PressgateError } from '../errors.js';
import type { Client } from '../site/client.js';
import type { Viewer } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';
import { tokenViewer } from './tokens.js';

/** Who a request's credentials stand for. `scope` is a visitor's. Bad credentials are refused, never ignored. */
export async function authenticate(scope: Scope, client: Client): Promise<Viewer> {
  const header = client.headers.get('authorization');
  if (!header) return scope.viewer;
  const token = /^bearer +(\S+)$/i.exec(header)?.[1];
  if (!token) throw new PressgateError('UNAUTHENTICATED', 'Send "Authorization: Bearer <token>".');
  return tokenViewer(scope, 'access', token);
}
