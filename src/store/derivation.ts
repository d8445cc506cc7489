import type { Change } from '../db/changes.js';
import type { Writer } from './write.js';

/** Data that follows from other data, kept true in the transaction that changes its sources. */
export interface Derivation {
  /** Brings it up to date with these changes. It may refuse the write by throwing. */
  refresh(tx: Writer, changes: readonly Change[]): Promise<void>;
  /** Makes all of it anew, in bulk and in bounded memory, as after an import. The others do so at the same time. */
  rebuild(tx: Writer): Promise<void>;
}

/** The IDs of one kind among the changes, once each. */
export function changedIds(changes: readonly Change[], kind: 'post' | 'term' | 'comment' | 'user'): number[] {
  return [...new Set(changes.flatMap((change) => (change.kind === kind ? [change.id] : [])))];
}

/** The changed posts, less those that were deleted and had none of these types. */
export function changedPostIds(changes: readonly Change[], types: readonly string[]): number[] {
  const isOther = (change: Change): boolean =>
    change.kind === 'post' &&
    change.action === 'deleted' &&
    [change.type, change.before?.type].every((type) => type !== undefined && !types.includes(type));
  return changedIds(
    changes.filter((change) => !isOther(change)),
    'post',
  );
}
