import type { App } from '../../app.js';
import type { Scope } from '../../store/scope.js';
import { tell } from '../output.js';
import { withApp } from '../with-app.js';
import { createProgress, type Progress } from './progress.js';

export interface LongTask {
  readonly scope: Scope;
  readonly app: App;
  readonly signal: AbortSignal;
  readonly progress: Progress;
}

/** Runs a long command. On Ctrl-C it is told to stop, and has undone its work before the database closes. */
export function withSignal(work: (task: LongTask) => Promise<void>): Promise<void> {
  return withApp(async (scope, app) => {
    const stop = new AbortController();
    const progress = createProgress();
    const running = work({ scope, app, signal: stop.signal, progress }).finally(() => progress.clear());
    app.services.cleanup.defer(() => {
      stop.abort();
      return running.catch(() => undefined);
    });
    await running.catch((error: unknown) => {
      if (!stop.signal.aborted) throw error;
      tell('Stopped. What was unfinished has been undone.');
    });
  });
}
