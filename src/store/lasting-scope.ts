import { VISITOR } from '../site/viewer.js';
import { perApp, type Scope } from './scope.js';
import { isWriter } from './write.js';

/** Bounds what its loaders can gather. */
const LIFETIME_MS = 10_000;

const current = perApp((): { scope?: Scope; version?: number; until: number } => ({ until: 0 }));

/**
 * For the few rows that every page asks for, such as menus and authors: a scope whose loaders all visitors share until
 * something is written. Anyone else gets their own scope back. What it loads must not be changed.
 */
export function lastingScope(scope: Scope): Scope {
  const { services } = scope;
  const { version } = services.changes;
  if (scope.viewer !== VISITOR || version === undefined || isWriter(scope)) return scope;
  const held = current(services);
  if (held.version !== version || held.until < Date.now()) {
    Object.assign(held, { scope: services.scope(VISITOR), version, until: Date.now() + LIFETIME_MS });
  }
  return held.scope ?? scope;
}
