import type { User } from '../db/rows.js';
import { PressgateError } from '../errors.js';
import { asInteger, asRecord, type PhpValue } from '../formats/php.js';
import type { Site } from './site.js';

/** Whoever a request acts for. */
export interface Viewer {
  /** 0 for a visitor and for the system. */
  readonly id: number;
  readonly user: User | null;
  readonly roles: readonly string[];
  /** How a request proved who it is: with which session, cookie or application password. */
  readonly credential?: { readonly kind: 'token' | 'cookie' | 'application-password'; readonly id: string };
  can(capability: string): boolean;
}

export const VISITOR: Viewer = { id: 0, user: null, roles: [], can: () => false };

/** Commands and jobs, which may do anything. */
export const SYSTEM: Viewer = { id: 0, user: null, roles: [], can: () => true };

/** `grants` is the user's capabilities meta: roles and single capabilities, each given or taken away. */
export function viewerOf(site: Site, user: User, grants: PhpValue | undefined): Viewer {
  const own = new Map(Object.entries(asRecord(grants)).map(([name, grant]) => [name, asInteger(grant) !== 0]));
  const roles = [...own.keys()].flatMap((name) => site.roles.get(name) ?? []);
  return {
    id: user.id,
    user,
    roles: roles.map((role) => role.name),
    can: (capability) => own.get(capability) ?? roles.some((role) => role.capabilities.has(capability)),
  };
}

/** The refusal for someone who may not do something. `action` completes "You are not allowed to …". */
export function refusal(viewer: Viewer, action: string): PressgateError {
  return viewer.user
    ? new PressgateError('FORBIDDEN', `You are not allowed to ${action}. Ask an administrator for a role that is.`)
    : new PressgateError('UNAUTHENTICATED', `Sign in to ${action}: send "Authorization: Bearer <token>".`);
}

export function requireCapability(viewer: Viewer, capability: string, action: string): void {
  if (!viewer.can(capability)) throw refusal(viewer, action);
}
