import { badInput } from '../errors.js';
import { asRecord, encodeStored } from '../formats/php.js';
import { didYouMean } from '../formats/suggest.js';
import { CAPABILITIES_KEY } from '../site/roles.js';
import type { Site } from '../site/site.js';
import { loadMeta, setMeta } from '../store/meta.js';
import type { Writer } from '../store/write.js';

export function requireKnownRoles(site: Site, roles: readonly string[]): void {
  const unknown = roles.find((role) => !site.roles.has(role))?.slice(0, 100);
  if (unknown === undefined) return;
  const known = [...site.roles.keys()];
  throw badInput(`There is no role "${unknown}".${didYouMean(unknown, known)} The roles are ${known.join(', ')}.`, {
    reason: 'user_invalid_role',
  });
}

/** Replaces a user's roles, and keeps the single capabilities that they were given or denied. It checks no rights. */
export async function assignRoles(tx: Writer, userId: number, roles: readonly string[]): Promise<void> {
  requireKnownRoles(tx.site, roles);
  const grants = Object.entries(asRecord((await loadMeta(tx, 'user', userId)).value(CAPABILITIES_KEY)));
  const oldRoles = grants.map(([name]) => name).filter((name) => tx.site.roles.has(name));
  const kept = Object.fromEntries(grants.filter(([name]) => !tx.site.roles.has(name)));
  const given = Object.fromEntries(roles.map((role) => [role, true]));
  await setMeta(tx, 'user', userId, { [CAPABILITIES_KEY]: encodeStored({ ...given, ...kept }) });
  await tx.hooks.doAction(tx, 'set_user_role', userId, roles[0] ?? '', oldRoles);
}
