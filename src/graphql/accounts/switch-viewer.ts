import type { User } from '../../db/rows.js';
import type { Viewer } from '../../site/viewer.js';
import { perApp } from '../../store/scope.js';
import { loadViewer } from '../../store/users.js';
import { startTokenSession, type TokenSession } from '../../users/sign-in.js';
import type { Context } from '../builder.js';

/** The viewers who gave their password during a request, with the session that they have asked for since. */
const proven = perApp(() => new WeakMap<Viewer, { user: User; session?: Promise<TokenSession> }>());

/** Has the rest of the request act for someone else, so that a payload shows people their own account. */
export async function switchViewer(context: Context, viewer: Viewer): Promise<void> {
  Object.assign(context, { viewer });
  context.loaders.clear();
  await context.hooks.doAction(context, 'set_current_user', viewer.user);
}

/** The same, for a user who has just given or chosen their password, and so may be handed tokens. */
export async function switchToProvenUser(context: Context, user: User, session?: TokenSession): Promise<void> {
  const viewer = session?.viewer ?? (await loadViewer(context, user));
  proven(context.services).set(viewer, { user, session: session && Promise.resolve(session) });
  await switchViewer(context, viewer);
}

/** A token alone never buys others: a stolen one would outlive its five minutes. */
export function provenSession(context: Context, userId: number): Promise<TokenSession> | undefined {
  const proof = proven(context.services).get(context.viewer);
  return proof?.user.id === userId ? (proof.session ??= startTokenSession(context, proof.user)) : undefined;
}
