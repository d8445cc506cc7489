import type { ChangeFeed, RowChange } from '../../db/changes.js';

/** `missed` stands for changes that are not listed: an import, a lost connection, or more than a reader kept up with. */
export type Heard = RowChange | 'missed';

export interface ChangeQueue {
  /** Waits for changes to posts, and takes all that have gathered. Undefined once closed. */
  take(): Promise<Heard[] | undefined>;
  close(): void;
}

/** What one subscriber can hold in our memory, however slowly it reads. */
export const MAX_QUEUED_CHANGES = 1000;

export function openChangeQueue(feed: ChangeFeed): ChangeQueue {
  let queue: Heard[] = [];
  let closed = false;
  let wake = (): void => undefined;

  const unsubscribe = feed.subscribe((changes) => {
    for (const change of changes) {
      if (change.kind === 'site' || queue.length >= MAX_QUEUED_CHANGES) queue = ['missed'];
      else if (change.kind === 'post' && queue[0] !== 'missed') queue.push(change);
    }
    wake();
  });

  return {
    async take() {
      while (!closed && queue.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      return closed ? undefined : queue.splice(0);
    },
    close() {
      closed = true;
      unsubscribe();
      wake();
    },
  };
}
