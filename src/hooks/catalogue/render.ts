import type { Comment, Post } from '../../db/rows.js';
import type { Block } from '../../formats/blocks.js';
import type { Shortcode } from '../../formats/shortcodes.js';

export type RenderActions = Record<never, never>;

export interface RenderFilters {
  /** A post's rendered content. There is no post for other text that is rendered like content. */
  the_content: [html: string, post: Post | undefined];
  /** A post's rendered title. */
  the_title: [html: string, post: Post];
  /** A post's written or automatic excerpt, before it is formatted. */
  get_the_excerpt: [text: string, post: Post];
  /** A post's rendered excerpt, or an attachment's caption. */
  the_excerpt: [html: string, post: Post];
  /** How many words an automatic excerpt has. */
  excerpt_length: [length: number, post: Post];
  /** What ends an automatic excerpt that was cut short. */
  excerpt_more: [html: string, post: Post];
  /** A comment's rendered text. */
  comment_text: [html: string, comment: Comment];
  /** One block's HTML, with its inner blocks in place. */
  render_block: [html: string, block: Block];
  /** What one shortcode gave. */
  do_shortcode_tag: [html: string, shortcode: Shortcode];
  /** The player for an embedded address, or null if there is none. */
  embed_oembed_html: [html: string | null, url: string, post: Post | undefined];
}
