import { setTimeout as sleep } from 'node:timers/promises';
import { PressgateError } from '../errors.js';

interface FollowOptions {
  readonly everyMs: number;
  readonly signal: AbortSignal;
  readonly onFailure: (error: unknown) => void;
}

/**
 * Repeats an import until it is interrupted. A source that is down or half written is tried again next time. A first
 * run that fails ends it, and so does a refusal that only a person can settle, such as a large removal.
 */
export async function followSource(
  importOnce: () => Promise<void>,
  { everyMs, signal, onFailure }: FollowOptions,
): Promise<void> {
  for (let run = 1; ; run++) {
    const started = Date.now();
    try {
      await importOnce();
    } catch (error) {
      const needsPerson = error instanceof PressgateError && error.code === 'CONFLICT' && !error.details.busy;
      if (run === 1 || needsPerson || signal.aborted) throw error;
      onFailure(error);
    }
    await sleep(Math.max(0, started + everyMs - Date.now()), undefined, { signal });
  }
}
