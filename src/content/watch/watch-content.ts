import { PressgateError } from '../../errors.js';
import { perApp, type Scope, type Services } from '../../store/scope.js';
import { openChangeQueue, type ChangeQueue, type Heard } from './change-queue.js';
import { eventFor, type ContentEvent, type Earlier } from './content-events.js';

const openQueues = perApp(({ stopping }) => {
  const queues = new Set<ChangeQueue>();
  stopping.addEventListener('abort', () => queues.forEach((queue) => queue.close()));
  return queues;
});

export interface Watch {
  /** Which post types to hear of. */
  readonly wants: (type: string) => boolean;
  /** The subscriber as they are now. Asked for each event; undefined ends the stream. */
  readonly currentScope: () => Promise<Scope | undefined>;
}

/** Events until the reader leaves, their credentials stop working, or the server stops. */
export function watchContent(services: Services, watch: Watch): AsyncIterableIterator<ContentEvent> {
  const queues = openQueues(services);
  if (queues.size >= services.config.maxSubscriptions || services.stopping.aborted) {
    throw new PressgateError('UNAVAILABLE', 'This server has no room for another subscription (maxSubscriptions).');
  }
  const queue = openChangeQueue(services.changes);
  queues.add(queue);
  const close = (): void => {
    queue.close();
    queues.delete(queue);
  };
  const events = eventsOf(queue, watch, close);

  // A generator's own `return` would wait for the next change before it took effect.
  return {
    next: () => events.next(),
    return: () => (close(), events.return()),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

async function* eventsOf(
  queue: ChangeQueue,
  { wants, currentScope }: Watch,
  close: () => void,
): AsyncGenerator<ContentEvent, void> {
  try {
    for (let changes = await queue.take(); changes; changes = await queue.take()) {
      const earlier = standingBefore(changes);
      for (const change of changes) {
        if (change !== 'missed' && change.type !== undefined && !wants(change.type)) continue;
        const scope = await currentScope();
        if (!scope) return;
        const event = change === 'missed' ? ({ action: 'missed' } as const) : await eventFor(scope, change, earlier);
        if (event && (event.action === 'missed' || wants(event.type))) yield event;
      }
    }
  } finally {
    close();
  }
}

/** Reversed, so that of several changes to a post the first counts. */
const standingBefore = (changes: readonly Heard[]): Earlier =>
  new Map(changes.toReversed().flatMap((each) => (each !== 'missed' && each.before ? [[each.id, each.before]] : [])));
