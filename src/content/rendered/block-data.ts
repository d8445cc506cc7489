import type { Post } from '../../db/rows.js';
import { hasBlocks, innerBlocks, innerHtml, parseBlocks, type Block } from '../../formats/blocks.js';
import { isHidden } from '../../render/saved-blocks.js';
import type { Scope } from '../../store/scope.js';
import { formatHtml } from './content.js';
import { isLocked, type Unlock } from './password.js';
import { openPattern } from './patterns.js';
import { beginRendering } from './renderers.js';
import type { Rendering } from './rendering.js';
import { runBlocks } from './run-blocks.js';
import { runEmbeds } from './run-embeds.js';

/** A block for a front end that has components of its own. */
export interface ContentBlock {
  /** Classic content is `core/freeform`. */
  readonly name: string;
  readonly attributes: Block['attributes'];
  readonly innerHtml: string;
  /** For a synced pattern, the pattern's blocks. */
  readonly innerBlocks: readonly ContentBlock[];
  renderedHtml(): Promise<string>;
}

/** A post's blocks, without the hidden ones and the blank lines between them. Null if the post is locked. */
export async function blocksOf(scope: Scope, post: Post, { password }: Unlock = {}): Promise<ContentBlock[] | null> {
  if (isLocked(scope, post, password)) return null;
  // Listing and rendering each expand the patterns, so each has its own allowance.
  return describe(beginRendering(scope, post), parseBlocks(post.content), beginRendering(scope, post).used);
}

function describe(rendering: Rendering, blocks: readonly Block[], used: Rendering['used']): Promise<ContentBlock[]> {
  const shown = blocks.filter((block) => !isHidden(block) && (block.name !== null || innerHtml(block).trim() !== ''));
  return Promise.all(
    shown.map(async (block): Promise<ContentBlock> => {
      const pattern = block.name === 'core/block' ? await openPattern(rendering, block) : undefined;
      return {
        name: block.name ?? 'core/freeform',
        attributes: block.attributes,
        innerHtml: innerHtml(block),
        innerBlocks: await describe(pattern?.inside ?? rendering, pattern?.blocks ?? innerBlocks(block), used),
        async renderedHtml() {
          const own = { ...rendering, used };
          const html = await runEmbeds(own, await runBlocks(own, [block]));
          return formatHtml(own, html, { isClassic: block.name === null && !hasBlocks(html) });
        },
      };
    }),
  );
}
