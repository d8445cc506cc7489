import type { Post } from '../../db/rows.js';
import { hasBlocks, parseBlocks } from '../../formats/blocks.js';
import { addParagraphs } from '../../render/paragraphs.js';
import { capitalizeWordPress, texturize } from '../../render/typography.js';
import type { Scope } from '../../store/scope.js';
import { finishHtml } from './finish-html.js';
import { isLocked, type Unlock } from './password.js';
import { beginRendering } from './renderers.js';
import type { Rendering } from './rendering.js';
import { runBlocks } from './run-blocks.js';
import { runEmbeds } from './run-embeds.js';
import { runShortcodes } from './run-shortcodes.js';

/** All of a post's content, with its more and nextpage tags left as comments. Null if the post is locked. */
export async function renderContent(scope: Scope, post: Post, { password }: Unlock = {}): Promise<string | null> {
  return isLocked(scope, post, password) ? null : renderText(scope, post.content, post);
}

/** Any text, as if it were the content of `post`. It does not ask who is looking. */
export async function renderText(scope: Scope, text: string, post?: Post): Promise<string> {
  const rendering = beginRendering(scope, post);
  const embedded = await runEmbeds(rendering, text);
  const isClassic = !hasBlocks(text);
  const html = isClassic ? embedded : await runBlocks(rendering, parseBlocks(embedded));
  return scope.hooks.applyFilters(scope, 'the_content', await formatHtml(rendering, html, { isClassic }), post);
}

/** The steps that follow the blocks. Blocks bring their own paragraphs. */
export async function formatHtml(
  rendering: Rendering,
  html: string,
  { isClassic }: { isClassic: boolean },
): Promise<string> {
  const typeset = texturize(html, rendering.renderers.shortcodes);
  const laidOut = capitalizeWordPress(isClassic ? addParagraphs(typeset) : typeset);
  return finishHtml(rendering.scope, await runShortcodes(rendering, laidOut));
}
