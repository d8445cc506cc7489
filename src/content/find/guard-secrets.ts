import { PressgateError } from '../../errors.js';
import type { Plan } from '../../query/plan.js';
import { leavesOf, type Condition, type MetaClause } from '../../query/tree.js';
import { capabilityFor } from '../../site/post-rights.js';
import type { Scope } from '../../store/scope.js';

/**
 * Filtering or ordering by a value tells something about it. So a query on private meta or on passwords is refused to
 * those who edit none of its types, and for the rest, it returns the condition that confines it to what they may edit.
 */
export function guardSecrets({ site, viewer }: Scope, plan: Plan, trustedKeys: readonly string[]): Condition[] {
  const nodes = [...leavesOf(plan.where), ...plan.orderBy.flatMap((key) => (key.by === 'meta' ? [key.clause] : []))];
  const open = [...site.publicMetaKeys, ...trustedKeys].map((key) => key.toLowerCase());
  const secret = nodes.map((node) => secretOf(node, open)).find((name) => name !== undefined);
  if (secret === undefined) return [];
  if (viewer.can('manage_options') || plan.types.some((type) => viewer.can(capabilityFor(site, type, 'edit'))))
    return [{ kind: 'editable' }];
  const remedy =
    secret === 'post_password'
      ? 'Sign in as someone who may.'
      : 'Sign in as someone who may, or add the key to publicMetaKeys.';
  throw new PressgateError(
    'FORBIDDEN',
    `Only those who may edit these posts can filter or order them by ${secret}. ${remedy}`,
  );
}

function secretOf(node: Condition, openKeys: readonly string[]): string | undefined {
  if (node.kind === 'text' && node.column === 'password')
    return node.values.some((value) => value !== '') ? 'post_password' : undefined;
  return node.kind === 'meta' ? secretKeyOf(node, openKeys) : undefined;
}

function secretKeyOf({ key }: MetaClause, openKeys: readonly string[]): string | undefined {
  if (key?.operator !== 'IN') return 'meta without naming its key';
  const closed = key.values.find((name) => !openKeys.includes(name.toLowerCase()));
  return closed === undefined ? undefined : `the meta key "${closed.slice(0, 100)}"`;
}
