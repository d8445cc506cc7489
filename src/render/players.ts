import type { Shortcode } from '../formats/shortcodes.js';
import { attributesHtml, escapeHtml, escapeUrl } from './html.js';

export type PlayerKind = 'audio' | 'video';

const TYPES: Readonly<Record<PlayerKind, ReadonlyMap<string, string>>> = {
  audio: new Map(
    Object.entries({ mp3: 'audio/mpeg', ogg: 'audio/ogg', flac: 'audio/flac', m4a: 'audio/mpeg', wav: 'audio/wav' }),
  ),
  video: new Map(
    Object.entries({ mp4: 'video/mp4', m4v: 'video/mp4', webm: 'video/webm', ogv: 'video/ogg', flv: 'video/x-flv' }),
  ),
};

const typeOf = (kind: PlayerKind, url: string): string | undefined =>
  TYPES[kind].get(/\.(\w{3,4})(?:[?#]|$)/.exec(url.slice(url.lastIndexOf('/')))?.[1]?.toLowerCase() ?? '');

/** The files that an `[audio]` or `[video]` names, in order of preference. */
export const sourcesOf = (kind: PlayerKind, { attributes, positional }: Shortcode): string[] =>
  [attributes.src ?? positional[0], ...[...TYPES[kind].keys()].map((format) => attributes[format])].filter(
    (url): url is string => Boolean(url),
  );

/** The browser's own player. A source that it cannot play becomes the provider's player, or a link. */
export function playerHtml(
  kind: PlayerKind,
  sources: readonly string[],
  options: Shortcode['attributes'] = {},
): string {
  const [first] = sources;
  if (first === undefined) return '';
  const playable = sources.filter((url) => typeOf(kind, url) && escapeUrl(url));
  if (playable.length === 0) return providerHtml(first, options) ?? linkHtml(first);

  const flag = (name: string): string | undefined => (/^(?:|0|false|off)$/i.test(options[name] ?? '') ? undefined : '');
  const attributes = attributesHtml({
    class: options.class ?? `wp-${kind}-shortcode`,
    ...(kind === 'video' && { ...boxOf(options), poster: escapeUrl(options.poster ?? '') || undefined }),
    loop: flag('loop'),
    autoplay: flag('autoplay'),
    muted: flag('muted'),
    preload: options.preload ?? (kind === 'audio' ? 'none' : 'metadata'),
    style: kind === 'audio' ? 'width: 100%;' : undefined,
    controls: 'controls',
  });
  const files = playable.map((url) => `<source type="${typeOf(kind, url)}" src="${escapeUrl(url)}" />`).join('');
  const player = `<${kind}${attributes}>${files}${linkHtml(playable[0] ?? first)}</${kind}>`;
  return kind === 'audio' ? player : `<div style="width: ${boxOf(options).width}px;" class="wp-video">${player}</div>`;
}

export const linkHtml = (url: string): string =>
  escapeUrl(url) ? `<a href="${escapeUrl(url)}">${escapeHtml(url)}</a>` : escapeHtml(url);

/** The player for an address, where the address alone says what it is. */
export function embedHtml(url: string, options: Shortcode['attributes']): string | undefined {
  const kind = (['audio', 'video'] as const).find((candidate) => typeOf(candidate, url));
  return kind ? playerHtml(kind, [url], options) : providerHtml(url, options);
}

const PROVIDERS = [
  {
    title: 'YouTube video',
    player: 'https://www.youtube.com/embed/',
    address:
      /^https?:\/\/(?:youtu\.be\/|(?:www\.|m\.)?youtube\.com\/(?:watch\?(?:[^#]{0,200}[&;])?v=|embed\/|shorts\/|live\/))([\w-]{11})/i,
  },
  {
    title: 'Vimeo video',
    player: 'https://player.vimeo.com/video/',
    address: /^https?:\/\/(?:www\.)?vimeo\.com\/(\d+)(?:[?#]|\/?$)/i,
  },
];

function providerHtml(url: string, options: Shortcode['attributes']): string | undefined {
  for (const { title, player, address } of PROVIDERS) {
    const id = address.exec(url)?.[1];
    if (id)
      return `<iframe${attributesHtml({ title, ...boxOf(options), src: player + id })} frameborder="0" allowfullscreen></iframe>`;
  }
  return undefined;
}

function boxOf(options: Shortcode['attributes']): { width: number; height: number } {
  const width = Math.abs(Number.parseInt(options.width ?? '')) || 640;
  return { width, height: Math.abs(Number.parseInt(options.height ?? '')) || Math.round((width * 9) / 16) };
}
