import type { Scope } from '../store/scope.js';
import { pluggable } from './pluggable.js';

export interface Redirects {
  /** The location, made fit for a header, if it stays on a host that the site trusts. */
  validate(scope: Scope, location: string): Promise<string | undefined>;
}

/** Encodes spaces and other scripts, and drops what could end a header or that browsers read as a slash. */
export const sanitizeRedirect = (location: string): string =>
  location
    .trim()
    .replace(/[\p{Cc}\p{Cs}\\"'<>`^{|}]/gu, '')
    .replace(/[^!-~]+/g, encodeURIComponent);

export const redirectsOf = pluggable('redirects', {
  async validate(scope, given) {
    const { site, config, hooks } = scope;
    const location = sanitizeRedirect(given);
    if (!location || !URL.canParse(location, site.home)) return undefined;
    // Browsers disagree about "http:host", with no slashes.
    if (/^[a-z][a-z\d+.-]*:/i.test(location) && !/^https?:\/\/[^/]/i.test(location)) return undefined;
    const { hostname, username, password } = new URL(location, site.home);
    const own = [new URL(site.home).hostname, new URL(config.publicUrl).hostname, ...config.signIn.redirectHosts];
    const allowed = await hooks.applyFilters(scope, 'allowed_redirect_hosts', own, hostname);
    return !username && !password && allowed.some((host) => host.toLowerCase() === hostname) ? location : undefined;
  },
});

export const validateRedirect = async (scope: Scope, location: string, fallback: string): Promise<string> =>
  (await redirectsOf(scope).validate(scope, location)) ?? fallback;

/** For a location that the site chose. */
export async function redirect(scope: Scope, to: string, usualStatus = 302): Promise<Response> {
  const location = await scope.hooks.applyFilters(scope, 'wp_redirect', to, usualStatus);
  const status = await scope.hooks.applyFilters(scope, 'wp_redirect_status', usualStatus, location);
  if (status < 300 || status > 399) throw new Error(`A redirect needs a status from 300 to 399, but got ${status}.`);
  const by = await scope.hooks.applyFilters(scope, 'x_redirect_by', 'Pressgate', status, location);
  return new Response(null, {
    status,
    headers: { location: sanitizeRedirect(location), ...(by && { 'x-redirect-by': by }) },
  });
}

/** For a location that a user chose. One on a foreign host leads to the home page. */
export async function safeRedirect(scope: Scope, to: string, status = 302): Promise<Response> {
  const fallback = await scope.hooks.applyFilters(scope, 'wp_safe_redirect_fallback', `${scope.site.home}/`, status);
  return redirect(scope, await validateRedirect(scope, to, fallback), status);
}
