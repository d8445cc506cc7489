import type { Post } from '../../db/rows.js';
import type { Block } from '../../formats/blocks.js';
import type { Shortcode } from '../../formats/shortcodes.js';
import type { Scope } from '../../store/scope.js';

/** One text on its way to HTML. */
export interface Rendering {
  readonly scope: Scope;
  /** The post that the text belongs to, if any. */
  readonly post: Post | undefined;
  readonly renderers: Renderers;
  /** The synced patterns that the current block is inside, outermost first. */
  readonly patterns: readonly number[];
  /** Shared by the whole text, so that a short one cannot ask for endless work. */
  readonly used: { galleries: number; galleryImages: number; patternText: number; footnoteLists: number };
}

/** `content` is what the shortcode encloses, with the shortcodes in it already run. */
export type ShortcodeRenderer = (
  shortcode: Shortcode,
  content: string,
  rendering: Rendering,
) => string | Promise<string>;

/** `content` is the block's saved HTML, with its inner blocks already rendered. */
export type BlockRenderer = (block: Block, content: string, rendering: Rendering) => string | Promise<string>;

/** By shortcode name, and by block name with its namespace. */
export interface Renderers {
  readonly shortcodes: Map<string, ShortcodeRenderer>;
  readonly blocks: Map<string, BlockRenderer>;
}
