import { decodeHTMLStrict } from 'entities';
import type { Post } from '../../db/rows.js';
import { capitalizeWordPress, texturize } from '../../render/typography.js';
import type { Scope } from '../../store/scope.js';

/** As HTML. A password does not hide a title. */
export async function renderTitle(scope: Scope, post: Post): Promise<string> {
  const html = capitalizeWordPress(` ${texturize(post.title)}`).trim();
  return scope.hooks.applyFilters(scope, 'the_title', html, post);
}

/** With its entities decoded, as WPGraphQL gives it. Any tags stay. */
export async function renderPlainTitle(scope: Scope, post: Post): Promise<string> {
  const html = await renderTitle(scope, post);
  return html.includes('&') ? decodeHTMLStrict(html) : html;
}
