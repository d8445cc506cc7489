import { PressgateError } from '../errors.js';
import type { Mailer } from '../mail/mailer.js';
import { perApp, type Scope, type Services } from '../store/scope.js';
import type { Authentication } from './authenticate.js';
import type { Avatars } from './avatar.js';
import type { Nonces } from './nonces.js';
import type { Hashing } from './passwords.js';
import type { Redirects } from './redirects.js';

/** The parts that a plugin can replace whole, as WordPress's pluggable functions can be. */
export interface Pluggables {
  authentication: Authentication;
  avatars: Avatars;
  hashing: Hashing;
  mail: Mailer;
  nonces: Nonces;
  redirects: Redirects;
}

const replacements = perApp(() => new Map<keyof Pluggables, { owner: string; part: unknown }>());

/** Gives the one function through which a part is reached. */
export function pluggable<Name extends keyof Pluggables>(
  name: Name,
  builtIn: Pluggables[Name],
): (scope: Scope) => Pluggables[Name] {
  return ({ services }) => (replacements(services).get(name)?.part as Pluggables[Name] | undefined) ?? builtIn;
}

/** Returns the function that puts the built-in part back. */
export function replacePluggable<Name extends keyof Pluggables>(
  services: Services,
  name: Name,
  part: Pluggables[Name],
  owner: string,
): () => void {
  const replaced = replacements(services);
  const other = replaced.get(name)?.owner;
  if (other !== undefined) {
    throw new PressgateError('CONFLICT', `Both ${other} and ${owner} replace ${name}. Deactivate one of them.`);
  }
  replaced.set(name, { owner, part });
  return () => void replaced.delete(name);
}
