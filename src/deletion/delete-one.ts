import { loadPostTerms } from '../content/read/post-terms.js';
import type { Post } from '../db/rows.js';
import { notFound } from '../errors.js';
import { loadSummary } from '../shop/lookup/summary.js';
import { loadMeta } from '../store/meta.js';
import { actingAs, type Scope } from '../store/scope.js';
import { checkBatch, deleteContent, type DeleteOptions } from './delete-content.js';
import type { Outcome } from './outcome.js';

/**
 * Deletes one post, and leaves its meta and terms in the scope's loaders. So the reply can still describe the
 * post, with its price, its categories or its files, though the rows have gone.
 */
export async function deleteOne(scope: Scope, id: number, options: DeleteOptions): Promise<Outcome & { post: Post }> {
  checkBatch(scope, [id], 'delete content');
  const before = actingAs(scope, scope.viewer);
  const remembers = options.force && !options.dryRun;
  const isShop = options.type?.startsWith('product');
  if (remembers)
    await Promise.all([loadMeta(before, 'post', id), loadPostTerms(before, id), isShop && loadSummary(before, id)]);

  const outcome = await deleteContent(scope, [id], options);
  for (const [definition, loader] of before.loaders) scope.loaders.set(definition, loader);
  const media = outcome.deletedMedia.map(({ attachment }) => attachment);
  const post = [...outcome.trashed, ...outcome.deleted, ...media].find((candidate) => candidate.id === id);
  if (!post) throw notFound(`There is no content with the ID ${id}.`);
  return { ...outcome, post };
}
