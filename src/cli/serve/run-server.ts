import { createServingApp, type App } from '../../app.js';
import { createCleanup } from '../../cleanup.js';
import { loadConfig, type Environment } from '../../config/load-config.js';
import type { Handler } from '../../http/create-handler.js';
import { listen } from '../../http/listen.js';

export interface ServerSteps {
  /** Runs on the migrated database, before any request is answered. */
  prepare?: (app: App) => Promise<void>;
  onReady: (port: number, handler: Handler) => void;
  readMetrics?: () => Promise<string>;
}

/** Serves in this process until `stopped`, then finishes the requests in flight and takes everything down. */
export async function runServer(
  environment: Environment,
  stopped: Promise<unknown>,
  steps: ServerSteps,
): Promise<void> {
  const { HOST, PORT } = loadConfig(environment).env;
  const cleanup = createCleanup();
  try {
    const listener = await listen(HOST, PORT);
    cleanup.defer(() => listener.close());
    // This code loads while the database starts.
    const loading = Promise.all([
      import('../../http/create-handler.js'),
      import('../../http/node-listener.js'),
      import('../../jobs/run-jobs.js'),
    ]);
    const app = await createServingApp(loadConfig({ ...environment, PORT: String(listener.port) }));
    cleanup.defer(() => app.close());
    // A promise that a plugin or a library forgot must not end every request in flight.
    process.on('unhandledRejection', (err) =>
      app.services.log.error({ err }, 'A promise failed, and nothing was waiting for it'),
    );
    await steps.prepare?.(app);

    const [{ createHandler }, { nodeListener }, { startJobs }] = await loading;
    const handler = createHandler(app, steps.readMetrics);
    await startJobs(app);
    listener.answerWith(nodeListener(handler));
    steps.onReady(listener.port, handler);

    await stopped;
    app.beginToStop();
    await listener.close();
  } finally {
    await cleanup.run();
  }
}
