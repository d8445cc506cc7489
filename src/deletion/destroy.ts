import type { Post } from '../db/rows.js';
import { posts } from '../store/posts.js';
import type { Writer } from '../store/write.js';
import { logDeletion, type Why } from './deletion-log.js';
import { findCandidates } from './find-candidates.js';
import { judgeMedia, refuseIfInUse } from './judge-media.js';
import { idsOf, lockWhere } from './lock-posts.js';
import { measureMedia } from './measure-media.js';
import { NOTHING, type MediaPolicy, type Outcome } from './outcome.js';
import { removeMedia } from './remove-media.js';
import { lockDependents, removeRows } from './remove-rows.js';
import { releaseFromSettings } from './site-pointers.js';
import { clearPointers } from './undo/pointers.js';

export interface DestroyOptions extends Why {
  readonly media?: MediaPolicy | undefined;
  /** Deletes the attachments among the targets even though they are used. */
  readonly ignoreUses?: boolean | undefined;
}

const isAttachment = (post: Post): boolean => post.type === 'attachment';

/** Deletes locked posts for good, and the images that only they used. The caller has checked the right to do so. */
export async function destroy(tx: Writer, targets: readonly Post[], options: DestroyOptions): Promise<Outcome> {
  if (targets.length === 0) return NOTHING;
  const named = targets.filter(isAttachment);
  const content = targets.filter((post) => !isAttachment(post));
  const deleted = [...content, ...(await lockDependents(tx, content))];
  const doomed = [...deleted, ...named];
  for (const post of deleted) await tx.hooks.doAction(tx, 'before_delete_post', post);
  // What a listener has just written must count.
  await tx.derive();

  const { candidates, spared } = await lockCandidates(tx, doomed, options.media ?? 'FEATURED_AND_GALLERY');
  const { going, kept: keptMedia } = await judgeMedia(tx, { candidates, spared, doomed });
  const gone = [...doomed, ...going];
  if (!options.ignoreUses) await refuseIfInUse(tx, named, gone);
  const deletedMedia = await measureMedia(tx, [...named, ...going]);

  await logDeletion(
    tx,
    'DELETED',
    deleted.filter(({ type }) => type !== 'revision'),
    options,
  );
  const pointers = options.ignoreUses ? await clearPointers(tx, idsOf(named), idsOf(gone)) : [];
  await removeMedia(tx, named, options, pointers);
  const reason = [`Used only by ${describe(targets)}.`, options.reason].filter(Boolean).join(' ').slice(0, 1000);
  await removeMedia(tx, going, { cause: 'WITH_CONTENT', reason });
  await removeRows(tx, deleted);
  await releaseFromSettings(tx, deleted, { forGood: true });
  for (const post of deleted) await tx.hooks.doAction(tx, 'deleted_post', post);
  return { ...NOTHING, deleted, deletedMedia, keptMedia };
}

async function lockCandidates(
  tx: Writer,
  doomed: readonly Post[],
  policy: MediaPolicy,
): Promise<{ candidates: Post[]; spared: Post[] }> {
  const { featured, others } = await findCandidates(tx, doomed);
  const going = new Set(idsOf(doomed));
  const all = [...new Set([...featured, ...others])].filter((id) => !going.has(id)).sort((a, b) => a - b);
  const isWanted = (id: number): boolean => policy === 'ALL_UNUSED' || (policy !== 'KEEP' && featured.has(id));
  const wanted = all.filter(isWanted);
  const [candidates, spared] = await Promise.all([
    wanted.length > 0 ? lockWhere(tx, tx.sql`id = any(${wanted}::bigint[]) and type = 'attachment'`) : [],
    Promise.all(all.filter((id) => !isWanted(id)).map((id) => posts.load(tx, id))),
  ]);
  return { candidates, spared: spared.flatMap((post) => post ?? []).filter(isAttachment) };
}

function describe(targets: readonly Post[]): string {
  const names = targets.slice(0, 5).map(({ type, id }) => `${type} ${id}`);
  return names.join(', ') + (targets.length > 5 ? ` and ${targets.length - 5} more` : '');
}
