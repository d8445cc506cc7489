import { createHmac, randomInt, timingSafeEqual } from 'node:crypto';
import type { Scope } from '../store/scope.js';

export type SaltScheme = 'auth' | 'secure_auth' | 'logged_in' | 'nonce';

/** What `wp-config-sample.php` holds, which everyone knows. */
const PLACEHOLDER = 'put your unique phrase here';

/** The site's key and salt from the variables, else from its options, else ones derived from our own secret. */
export async function saltOf(scope: Scope, scheme: SaltScheme): Promise<string> {
  const parts = (['key', 'salt'] as const).map((part) => {
    const name = `${scheme}_${part}` as const;
    const given = [
      scope.config.env[`WORDPRESS_${name.toUpperCase() as Uppercase<typeof name>}`],
      scope.site.option(name),
    ];
    return (
      given.find((value) => value && value !== PLACEHOLDER) ??
      createHmac('sha256', scope.services.secret).update(`salt ${name}`).digest('base64url')
    );
  });
  return scope.hooks.applyFilters(scope, 'salt', parts.join(''), scheme);
}

/** WordPress's `wp_hash`. */
export async function saltedHash(scope: Scope, data: string, scheme: SaltScheme, algorithm = 'md5'): Promise<string> {
  return createHmac(algorithm, await saltOf(scope, scheme))
    .update(data)
    .digest('hex');
}

/** Compares secrets in a time that does not tell where they differ. */
export function sameSecret(known: string, given: string): boolean {
  const [a, b] = [Buffer.from(known), Buffer.from(given)];
  return a.length === b.length && timingSafeEqual(a, b);
}

const LETTERS_AND_DIGITS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

/** Letters and digits, and any `others`. Keys and tokens use it directly, so that no filter can weaken them. */
export function randomText(length: number, others = ''): string {
  const alphabet = LETTERS_AND_DIGITS + others;
  return Array.from({ length }, () => alphabet[randomInt(alphabet.length)]).join('');
}

export async function randomPassword(
  scope: Scope,
  { length = 24, special = true, extraSpecial = false } = {},
): Promise<string> {
  const others = (special ? '!@#$%^&*()' : '') + (extraSpecial ? '-_ []{}<>~`+=,.;:/?|' : '');
  return scope.hooks.applyFilters(scope, 'random_password', randomText(length, others), length, special, extraSpecial);
}
