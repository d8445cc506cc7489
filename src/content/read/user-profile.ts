import type { User } from '../../db/rows.js';
import { asInteger, asRecord } from '../../formats/php.js';
import { CAPABILITIES_KEY, type Role } from '../../site/roles.js';
import type { Site } from '../../site/site.js';
import { loadMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import { loadViewer } from '../../store/users.js';

// None of these asks who is looking: see `canSeeAccount`.

/** The roles and single capabilities that were given to the user. */
export async function grantsOf(scope: Scope, user: User): Promise<string[]> {
  const grants = asRecord((await loadMeta(scope, 'user', user.id)).value(CAPABILITIES_KEY));
  return Object.keys(grants).filter((name) => asInteger(grants[name]));
}

export async function rolesOfUser(scope: Scope, user: User): Promise<Role[]> {
  return (await loadViewer(scope, user)).roles.flatMap((name) => scope.site.roles.get(name) ?? []);
}

/** As in WordPress, the names of their roles count among them. */
export async function capabilitiesOf(scope: Scope, user: User): Promise<string[]> {
  const viewer = await loadViewer(scope, user);
  const ofRoles = (await rolesOfUser(scope, user)).flatMap((role) => [...role.capabilities]);
  return [...new Set([...ofRoles, ...(await grantsOf(scope, user))])].filter((name) => viewer.can(name));
}

export const siteLocale = (site: Site): string => site.option('WPLANG') || 'en_US';

export async function localeOf(scope: Scope, user: User): Promise<string> {
  return (await loadMeta(scope, 'user', user.id)).text('locale') || siteLocale(scope.site);
}

/** Every role for who may list users, and their own for anyone else. */
export const visibleRoles = ({ site, viewer }: Scope): Role[] =>
  [...site.roles.values()].filter((role) => viewer.can('list_users') || viewer.roles.includes(role.name));
