import { badInput } from '../errors.js';
import { asRecord, encodeStored } from '../formats/php.js';
import { didYouMean } from '../formats/suggest.js';
import { CAPABILITIES_KEY } from '../site/roles.js';
import { loadMeta, setMeta } from '../store/meta.js';
import type { Writer } from '../store/write.js';

/** Replaces a user's roles, and keeps the single capabilities that they were given or denied. It checks no rights. */
export async function assignRoles(tx: Writer, userId: number, roles: readonly string[]): Promise<void> {
  const known = [...tx.site.roles.keys()];
  for (const role of roles) {
    if (known.includes(role)) continue;
    throw badInput(`There is no role "${role}".${didYouMean(role, known)} The roles are ${known.join(', ')}.`);
  }
  const grants = Object.entries(asRecord((await loadMeta(tx, 'user', userId)).value(CAPABILITIES_KEY)));
  const oldRoles = grants.map(([name]) => name).filter((name) => known.includes(name));
  const kept = Object.fromEntries(grants.filter(([name]) => !known.includes(name)));
  const given = Object.fromEntries(roles.map((role) => [role, true]));
  await setMeta(tx, 'user', userId, { [CAPABILITIES_KEY]: encodeStored({ ...given, ...kept }) });
  await tx.hooks.doAction(tx, 'set_user_role', userId, roles[0] ?? '', oldRoles);
}
