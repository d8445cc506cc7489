import { z } from 'zod';
import { filterHtml } from '../../formats/filter-html.js';
import { escapeHtml } from '../../render/html.js';
import { loadMeta } from '../../store/meta.js';
import type { BlockRenderer } from './rendering.js';

const footnotes = z.array(z.object({ id: z.string(), content: z.string() }));

function parseFootnotes(json: string): z.infer<typeof footnotes> {
  try {
    return footnotes.parse(JSON.parse(json));
  } catch {
    return [];
  }
}

/** The editor keeps a post's footnotes in its meta, and only their marks in the content. */
export const footnotesBlock: BlockRenderer = async (_block, _content, { scope, post, used }) => {
  if (!post || used.footnoteLists++ > 0) return '';
  const items = parseFootnotes((await loadMeta(scope, 'post', post.id)).text('footnotes') ?? '').map(
    ({ id, content }, index) => {
      const back = `<a href="#${escapeHtml(id)}-link" aria-label="Jump to footnote reference ${index + 1}">↩︎</a>`;
      return `<li id="${escapeHtml(id)}">${filterHtml(content, 'post')} ${back}</li>`;
    },
  );
  return items.length > 0 ? `<ol class="wp-block-footnotes">${items.join('')}</ol>` : '';
};
