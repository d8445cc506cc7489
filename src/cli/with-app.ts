import { constants } from 'node:os';
import type { App } from '../app.js';
import { explainStop } from '../db/embedded/full-disk.js';
import { SYSTEM } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';

/** Runs a command as the system, and takes the application down afterwards, on Ctrl-C too. */
export async function withApp<Result>(work: (scope: Scope, app: App) => Promise<Result>): Promise<Result> {
  const [{ createApp }, { directUrlOf, loadConfig }] = await Promise.all([
    import('../app.js'),
    import('../config/load-config.js'),
  ]);
  const config = loadConfig(process.env);
  const starting = createApp(config);
  const interrupt = (signal: NodeJS.Signals): void => {
    void starting.then((app) => app.close()).finally(() => process.exit(128 + constants.signals[signal]));
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const app = await starting;
  try {
    return await work(app.scope(SYSTEM), app);
  } catch (error) {
    throw directUrlOf(config) === undefined ? await explainStop(config.dataDir, error) : error;
  } finally {
    await app.close();
  }
}
