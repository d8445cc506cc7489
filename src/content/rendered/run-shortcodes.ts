import { findShortcodes, replaceShortcodes } from '../../render/expand-shortcodes.js';
import type { Rendering } from './rendering.js';

/** A shortcode cannot hold another of its own name, so the recursion is no deeper than there are names. */
export async function runShortcodes(rendering: Rendering, html: string): Promise<string> {
  const { scope, renderers } = rendering;
  const found = findShortcodes(html, renderers.shortcodes);
  if (found.length === 0) return html;
  const outputs = found.map(async (shortcode) => {
    const renderer = renderers.shortcodes.get(shortcode.name);
    if (!renderer || shortcode.escaped) return '';
    const output = await renderer(shortcode, await runShortcodes(rendering, shortcode.content ?? ''), rendering);
    return scope.hooks.applyFilters(scope, 'do_shortcode_tag', output, shortcode);
  });
  return replaceShortcodes(html, found, await Promise.all(outputs));
}
