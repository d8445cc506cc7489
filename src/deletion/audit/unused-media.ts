import { visiblePosts } from '../../content/find/visible-posts.js';
import { POST_COLUMNS, type Post } from '../../db/rows.js';
import { requireCapability } from '../../site/viewer.js';
import { actingAs, type Scope } from '../../store/scope.js';
import { findUses } from '../uses/find-uses.js';
import { isOnlyAttached } from '../uses/use.js';

export interface UnusedFilter {
  /** Also takes media whose one tie is to have been uploaded to a post. */
  readonly ignoreAttached?: boolean | undefined;
  /** Part of the title or of a file's name. */
  readonly search?: string | undefined;
  /** Starts below this ID. */
  readonly before?: number | undefined;
}

const BATCH = 200;

/** The attachments that nothing uses, among those the viewer can see, in batches from the highest ID down. */
export async function* unusedMedia(
  scope: Scope,
  { ignoreAttached, search, before }: UnusedFilter = {},
): AsyncGenerator<Post[]> {
  requireCapability(scope.viewer, 'upload_files', 'list unused media');
  const { sql } = scope;
  const word = search?.replaceAll('\0', '');
  const matches = word
    ? sql`and (strpos(fold_text(title), fold_text(${word})) > 0 or exists (
        select from attachment_files where attachment_id = p.id and strpos(lower(path), lower(${word})) > 0))`
    : sql``;
  for (let below: number | undefined = before ?? Number.MAX_SAFE_INTEGER; below !== undefined;) {
    const batch: Post[] = await sql<Post[]>`
      select ${sql(POST_COLUMNS)} from posts p
      where type = 'attachment' and id < ${below} and ${visiblePosts(scope, 'p')} ${matches} order by id desc limit ${BATCH}`;
    // A scope of its own for each batch, so that what plugins load is not kept for the whole library.
    const found = await findUses(actingAs(scope, scope.viewer), batch, { limit: 2 });
    const unused = batch.filter((_, index) => found[index]?.uses.every((use) => ignoreAttached && isOnlyAttached(use)));
    if (unused.length > 0) yield unused;
    below = batch.at(-1)?.id;
  }
}

export async function pageOfUnusedMedia(
  scope: Scope,
  size: number,
  filter: UnusedFilter,
): Promise<{ nodes: Post[]; hasNextPage: boolean }> {
  const found: Post[] = [];
  for await (const batch of unusedMedia(scope, filter)) if (found.push(...batch) > size) break;
  return { nodes: found.slice(0, size), hasNextPage: found.length > size };
}
