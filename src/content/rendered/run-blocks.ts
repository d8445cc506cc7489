import type { Block } from '../../formats/blocks.js';
import { finishBlock, isHidden, savedHtml } from '../../render/saved-blocks.js';
import type { Rendering } from './rendering.js';

/** Siblings render together, so that what they load is batched. Blocks that need no renderer make no promise. */
export function runBlocks(rendering: Rendering, parts: Block['parts']): string | Promise<string> {
  const isStatic = (part: string | Block): boolean =>
    typeof part === 'string' || (!rendering.renderers.blocks.has(part.name ?? '') && part.parts.every(isStatic));
  if (!rendering.scope.hooks.has('render_block') && parts.every(isStatic)) {
    return parts.map((part) => (typeof part === 'string' ? part : savedHtml(part))).join('');
  }
  const outputs = parts.map(async (part) => (typeof part === 'string' ? part : runBlock(rendering, part)));
  return Promise.all(outputs).then((html) => html.join(''));
}

async function runBlock(rendering: Rendering, block: Block): Promise<string> {
  if (isHidden(block)) return '';
  const { scope, renderers } = rendering;
  const content = await runBlocks(rendering, block.parts);
  const renderer = renderers.blocks.get(block.name ?? '');
  const html = renderer ? await renderer(block, content, rendering) : finishBlock(block, content);
  return scope.hooks.applyFilters(scope, 'render_block', html, block);
}
