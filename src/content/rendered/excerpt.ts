import type { Post } from '../../db/rows.js';
import { excerptLengthFor, openingOf, proseOf, trimWords } from '../../render/excerpt.js';
import { stripShortcodes } from '../../render/expand-shortcodes.js';
import { firstPageOf } from '../../render/pages.js';
import { addParagraphs } from '../../render/paragraphs.js';
import { capitalizeWordPress, texturize } from '../../render/typography.js';
import { defineMemo } from '../../store/memo.js';
import type { Scope } from '../../store/scope.js';
import { formatHtml } from './content.js';
import { finishHtml, withSmilies } from './finish-html.js';
import { isLocked, type Unlock } from './password.js';
import { beginRendering, renderersOf } from './renderers.js';
import { runEmbeds } from './run-embeds.js';

export interface ExcerptOptions extends Unlock {
  /** Ends an automatic excerpt at the more tag, as WordPress's REST API does. WPGraphQL reads past it. */
  readonly stopAtMore?: boolean;
}

// Every list of posts asks for these, and the same few posts head the lists.
const rememberOpening = defineMemo<string>(5_000_000);
const rememberWords = defineMemo<string>(1_500_000);
const rememberParagraphs = defineMemo<string>(1_000_000);

/** The written excerpt, or else the first words of the content. An attachment's is its caption. Null if it is locked. */
export async function renderExcerpt(scope: Scope, post: Post, options: ExcerptOptions = {}): Promise<string | null> {
  if (isLocked(scope, post, options.password)) return null;
  const given = post.excerpt.trim() === '' ? await automaticExcerpt(scope, post, options) : post.excerpt;
  const text = await scope.hooks.applyFilters(scope, 'get_the_excerpt', given, post);
  const paragraphs = rememberParagraphs(scope.services, post.id, [text], () => addParagraphs(texturize(text)));
  const html = await finishHtml(scope, paragraphs);
  return scope.hooks.applyFilters(scope, 'the_excerpt', html, post);
}

/** A product's short description: never automatic, and with shortcodes run. Null if it is locked. */
export async function renderSummary(scope: Scope, post: Post): Promise<string | null> {
  if (isLocked(scope, post)) return null;
  const rendering = beginRendering(scope, post);
  return formatHtml(rendering, await runEmbeds(rendering, post.excerpt), { isClassic: true });
}

async function automaticExcerpt(scope: Scope, post: Post, { stopAtMore }: ExcerptOptions): Promise<string> {
  const { hooks, services } = scope;
  const { unit, count: usual } = excerptLengthFor(scope.site.option('WPLANG'));
  const count = await hooks.applyFilters(scope, 'excerpt_length', usual, post);
  const more = await hooks.applyFilters(scope, 'excerpt_more', ' [&hellip;]', post);

  const { shortcodes } = renderersOf(services);
  const prose = rememberOpening(
    services,
    post.id,
    [count, stopAtMore, [...shortcodes.keys()].join(), post.content],
    () => openingOf(proseOf(stripShortcodes(firstPageOf(post.content, { stopAtMore }), shortcodes)), count),
  );
  const embedded = await runEmbeds(beginRendering(scope, post), prose);
  return rememberWords(services, post.id, [count, unit, more, scope.site.option('use_smilies'), embedded], () =>
    trimWords(withSmilies(scope, capitalizeWordPress(addParagraphs(texturize(embedded)))), { count, unit }, more),
  );
}
