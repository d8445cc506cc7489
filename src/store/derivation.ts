import type { Change } from '../db/changes.js';
import type { Writer } from './write.js';

/** Data that follows from other data, kept true in the transaction that changes its sources. */
export interface Derivation {
  /** Brings it up to date with these changes. It may refuse the write by throwing. */
  refresh(tx: Writer, changes: readonly Change[]): Promise<void>;
  /** Makes all of it anew, in bulk and in bounded memory, as after an import. */
  rebuild(tx: Writer): Promise<void>;
}

/** The IDs of one kind among the changes, once each. */
export function changedIds(changes: readonly Change[], kind: 'post' | 'term' | 'comment' | 'user'): number[] {
  return [...new Set(changes.flatMap((change) => (change.kind === kind ? [change.id] : [])))];
}
