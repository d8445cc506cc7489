import type { Post } from '../../db/rows.js';
import { PressgateError } from '../../errors.js';
import { loadMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';

const EDIT_LOCK_SECONDS = 150;

/** Refuses while someone else has the post open in WordPress's editor. */
export async function rejectEditLock(scope: Scope, { id, type }: Post): Promise<void> {
  const lock = (await loadMeta(scope, 'post', id)).text('_edit_lock') ?? '';
  const [since = 0, holder] = lock.split(':').map(Number);
  if (holder && holder !== scope.viewer.id && Date.now() / 1000 - since < EDIT_LOCK_SECONDS) {
    throw new PressgateError('CONFLICT', `User ${holder} is editing ${type} ${id}. Wait, or set ignoreEditLock.`);
  }
}
