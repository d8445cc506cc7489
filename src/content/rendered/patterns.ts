import { parseBlocks, type Block } from '../../formats/blocks.js';
import { withOverrides } from '../../render/pattern-overrides.js';
import { posts } from '../../store/posts.js';
import type { BlockRenderer, Rendering } from './rendering.js';
import { runBlocks } from './run-blocks.js';
import { runEmbeds } from './run-embeds.js';

const MAX_DEPTH = 8;
/** In characters. Ten patterns that each use the next ten times would otherwise expand for ever. */
const MAX_PATTERN_TEXT = 2_000_000;

/**
 * The blocks that a `core/block` stands for, and the rendering to go on with inside them. Only a published pattern
 * without a password has any, whoever is looking, and none does inside itself.
 */
export async function openPattern(
  rendering: Rendering,
  { attributes }: Block,
): Promise<{ blocks: Block[]; inside: Rendering } | undefined> {
  const { scope, patterns, used } = rendering;
  const id = typeof attributes.ref === 'object' ? NaN : Number(attributes.ref);
  if (!Number.isSafeInteger(id) || patterns.includes(id) || patterns.length === MAX_DEPTH) return undefined;
  const pattern = await posts.load(scope, id);
  if (pattern?.type !== 'wp_block' || pattern.status !== 'publish' || pattern.password !== '') return undefined;
  used.patternText += pattern.content.length;
  if (used.patternText > MAX_PATTERN_TEXT) return undefined;

  const inside = { ...rendering, patterns: [...patterns, id] };
  const blocks = parseBlocks(await runEmbeds(inside, pattern.content));
  return { blocks: blocks.map((block) => withOverrides(block, attributes.content)), inside };
}

export const patternBlock: BlockRenderer = async (block, _content, rendering) => {
  const pattern = await openPattern(rendering, block);
  return pattern ? runBlocks(pattern.inside, pattern.blocks) : '';
};
