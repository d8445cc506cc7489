import type { Comment } from '../../db/rows.js';
import { balanceTags, linkAddresses } from '../../render/comment-markup.js';
import { addParagraphs } from '../../render/paragraphs.js';
import { capitalizeWordPress, texturize } from '../../render/typography.js';
import type { Scope } from '../../store/scope.js';
import { withSmilies } from './finish-html.js';

/** Blocks, shortcodes and embeds are never run in a comment. */
export async function renderComment(scope: Scope, comment: Comment): Promise<string> {
  const typeset = withSmilies(scope, texturize(linkAddresses(comment.content, scope.site.home)));
  return scope.hooks.applyFilters(
    scope,
    'comment_text',
    capitalizeWordPress(addParagraphs(balanceTags(typeset))),
    comment,
  );
}
