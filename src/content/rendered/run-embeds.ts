import { findEmbeds, savedEmbeds } from '../../render/embeds.js';
import { embedHtml, linkHtml } from '../../render/players.js';
import { loadMeta } from '../../store/meta.js';
import type { Rendering } from './rendering.js';

/** No provider is ever asked: a player is what WordPress had saved, or what follows from the address. */
export async function runEmbeds({ scope, post }: Rendering, html: string): Promise<string> {
  const embeds = findEmbeds(html);
  if (embeds.length === 0) return html;
  const saved = savedEmbeds(post ? (await loadMeta(scope, 'post', post.id)).rows : []);
  let result = '';
  let position = 0;
  for (const { url, options, explicit, start, end } of embeds) {
    const known = saved(url.replaceAll('&amp;', '&')) ?? embedHtml(url, options) ?? null;
    const player = await scope.hooks.applyFilters(scope, 'embed_oembed_html', known, url, post);
    result += html.slice(position, start) + (player ?? (explicit ? linkHtml(url) : url));
    position = end;
  }
  return result + html.slice(position);
}
