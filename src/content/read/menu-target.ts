import { decodeHTML } from 'entities';
import type { Post, Term } from '../../db/rows.js';
import { lastingScope } from '../../store/lasting-scope.js';
import type { Scope } from '../../store/scope.js';
import { loadVisiblePost } from '../find/visible-posts.js';
import { archivePath } from '../links/archive-link.js';
import { permalinkOf } from '../links/permalink.js';
import { termLink } from '../links/term-link.js';
import { renderPlainTitle } from '../rendered/index.js';
import type { MenuItem } from './menus.js';
import { loadVisibleTerm, termName } from './visible-terms.js';

/** The post or term that an item leads to, if the viewer may read it. */
export async function targetOf(scope: Scope, { kind, objectId }: MenuItem): Promise<Post | Term | undefined> {
  if (kind === 'post_type') return loadVisiblePost(lastingScope(scope), objectId);
  return kind === 'taxonomy' ? loadVisibleTerm(lastingScope(scope), objectId) : undefined;
}

export async function menuItemUrl(scope: Scope, item: MenuItem): Promise<string | undefined> {
  const { site } = scope;
  if (item.kind === 'post_type_archive') {
    const type = site.postTypes.get(item.object);
    const path = type && (await archivePath(scope, type));
    return path && site.home + path;
  }
  if (item.kind !== 'post_type' && item.kind !== 'taxonomy') return item.url || undefined;
  const target = await targetOf(scope, item);
  const lasting = lastingScope(scope);
  return target && ('taxonomy' in target ? termLink(lasting, target) : permalinkOf(lasting, target));
}

/** Its own label, or else the name of what it leads to, as plain text. */
export async function menuItemLabel(scope: Scope, item: MenuItem): Promise<string | undefined> {
  if (item.label !== '') return decodeHTML(item.label);
  if (item.kind === 'post_type_archive') return scope.site.postTypes.get(item.object)?.label;
  const target = await targetOf(scope, item);
  return target && ('taxonomy' in target ? termName(target) : renderPlainTitle(scope, target));
}
