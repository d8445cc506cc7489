import { createHash } from 'node:crypto';
import { escapeUTF8 } from 'entities';
import type { Scope } from '../store/scope.js';
import { pluggable } from './pluggable.js';

export interface AvatarOptions {
  /** In pixels; 96 by default. */
  size?: number | null;
  /** `G`, `PG`, `R` or `X`; the site's setting by default. */
  rating?: string | null;
  /** What an address without a picture gets; the site's setting by default. */
  default?: string | null;
  forceDefault?: boolean | null;
}

export interface AvatarRequest {
  readonly email: string;
  readonly size: number;
  readonly rating: string;
  readonly default: string;
  readonly forceDefault: boolean;
}

export interface Avatar extends Omit<AvatarRequest, 'email'> {
  readonly url: string;
  readonly found: boolean;
}

export interface Avatars {
  url(scope: Scope, request: AvatarRequest): string | Promise<string>;
}

const GRAVATAR_DEFAULTS = new Map([
  ['mystery', 'mm'],
  ['mysteryman', 'mm'],
  ['gravatar_default', ''],
]);

export const avatarsOf = pluggable('avatars', {
  url(_scope, request) {
    const hash = request.email && createHash('sha256').update(request.email).digest('hex');
    const parameters = {
      s: String(request.size),
      d: request.default,
      f: request.forceDefault ? 'y' : '',
      r: request.rating,
    };
    const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
    return `https://secure.gravatar.com/avatar/${hash}?${query.toString()}`;
  },
});

/** The picture for an e-mail address, with the settings that applied. It does not look at `show_avatars`. */
export async function avatarOf(scope: Scope, email: string, options: AvatarOptions = {}): Promise<Avatar> {
  const fallback = options.default ?? scope.site.option('avatar_default');
  const settings = {
    size: Math.abs(Math.trunc(options.size ?? 0)) || 96,
    rating: (options.rating ?? scope.site.option('avatar_rating')).toLowerCase(),
    default: GRAVATAR_DEFAULTS.get(fallback) ?? fallback,
    forceDefault: options.forceDefault ?? false,
  };
  const request = { ...settings, email: email.trim().toLowerCase() };
  const usual = await avatarsOf(scope).url(scope, request);
  const url = await scope.hooks.applyFilters(scope, 'get_avatar_url', usual, request.email, settings.size);
  return { ...settings, url, found: request.email !== '' };
}

export const avatarUrl = async (scope: Scope, email: string, options?: AvatarOptions): Promise<string> =>
  (await avatarOf(scope, email, options)).url;

/** An `<img>` tag, or the empty text on a site that shows no avatars. */
export async function avatarHtml(
  scope: Scope,
  email: string,
  { alt = '', ...options }: AvatarOptions & { alt?: string } = {},
): Promise<string> {
  const { url, size } = await avatarOf(scope, email, options);
  let html = await scope.hooks.applyFilters(scope, 'pre_get_avatar', null, email, size);
  if (html === null) {
    if (!Number(scope.site.option('show_avatars'))) return '';
    const double = await avatarUrl(scope, email, { ...options, size: size * 2 });
    html =
      `<img alt="${escapeUTF8(alt)}" src="${escapeUTF8(url)}" srcset="${escapeUTF8(double)} 2x" ` +
      `class="avatar avatar-${size} photo" height="${size}" width="${size}" loading="lazy" decoding="async">`;
  }
  return scope.hooks.applyFilters(scope, 'get_avatar', html, email, size);
}
