import type { Post } from '../../db/rows.js';
import { captionHtml } from '../../render/figures.js';
import { perApp, type Scope } from '../../store/scope.js';
import { footnotesBlock } from './footnotes.js';
import { galleryShortcode, playerShortcode } from './media-shortcodes.js';
import { patternBlock } from './patterns.js';
import type { BlockRenderer, Renderers, Rendering, ShortcodeRenderer } from './rendering.js';

/** The application's shortcodes and dynamic blocks. A plugin adds its own to these maps, and deletes them again. */
export const renderersOf = perApp((): Renderers => ({
  shortcodes: new Map<string, ShortcodeRenderer>([
    ['caption', captionHtml],
    ['wp_caption', captionHtml],
    ['gallery', galleryShortcode],
    ['audio', playerShortcode('audio')],
    ['video', playerShortcode('video')],
    // Embeds are run before paragraphs are made. The name is here for [[embed]] and for excerpts.
    ['embed', (_shortcode, content) => content],
  ]),
  blocks: new Map<string, BlockRenderer>([
    ['core/block', patternBlock],
    ['core/footnotes', footnotesBlock],
  ]),
}));

export const beginRendering = (scope: Scope, post?: Post): Rendering => ({
  scope,
  post,
  renderers: renderersOf(scope.services),
  patterns: [],
  used: { galleries: 0, galleryImages: 0, patternText: 0, footnoteLists: 0 },
});
