import type { User } from '../db/rows.js';
import { notFound } from '../errors.js';
import type { Site } from '../site/site.js';
import { refusal, type Viewer } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';
import { loadViewer, users } from '../store/users.js';

/** Whether the viewer may edit this account, and so read its private fields. */
export const canEditUser = (viewer: Viewer, userId: number): boolean =>
  (viewer.id !== 0 && viewer.id === userId) || viewer.can('edit_users');

/**
 * Short of an administrator, nobody manages or hands out more than they have: whoever can set a user's password or
 * role can become that user. As in WooCommerce, a shop manager reaches customers only.
 */
function outranks(site: Site, viewer: Viewer, roles: readonly string[]): boolean {
  if (viewer.can('manage_options')) return true;
  if (viewer.roles.includes('shop_manager')) return roles.length > 0 && roles.every((role) => role === 'customer');
  return roles.every((role) => [...(site.roles.get(role)?.capabilities ?? [])].every((name) => viewer.can(name)));
}

/** The user, if the viewer may edit them. Those who may edit nobody else are not told whether they exist. */
export async function editableUser(scope: Scope, userId: number): Promise<User> {
  const { site, viewer } = scope;
  if (!canEditUser(viewer, userId) && !viewer.roles.includes('shop_manager')) throw refusal(viewer, 'edit this user');
  const user = await users.load(scope, userId);
  if (!user) throw notFound(`There is no user with the ID ${userId}.`);
  requireRankOver(site, viewer, await loadViewer(scope, user), 'edit this user');
  return user;
}

export function requireRankOver(site: Site, viewer: Viewer, target: Viewer, action: string): void {
  if (viewer.id === target.id || viewer.can('manage_options')) return;
  if (target.can('manage_options') || !outranks(site, viewer, target.roles)) throw refusal(viewer, action);
}

export function requireRightToGrant(site: Site, viewer: Viewer, roles: readonly string[]): void {
  if (!viewer.can('promote_users') || !outranks(site, viewer, roles)) throw refusal(viewer, 'give these roles');
}
