import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { AggregatorRegistry } from 'prom-client';
import { createApp } from '../../app.js';
import { loadConfig, type Environment } from '../../config/load-config.js';
import { PressgateError } from '../../errors.js';
import { runServer, type ServerSteps } from './run-server.js';

type Message = { type: 'ready'; port: number } | { type: 'metrics'; text?: string };

/** Migrates and prepares once, then keeps `count` workers on one port until `stopped`. */
export async function runWorkers(
  environment: Environment,
  stopped: Promise<unknown>,
  count: number,
  steps: Pick<ServerSteps, 'prepare'> & { onReady: (port: number) => void },
): Promise<void> {
  const app = await createApp(loadConfig(environment));
  const metrics = new AggregatorRegistry();
  const workers = new Set<Worker>();
  let stopping = false;

  function start(): Promise<number> {
    const worker = cluster.fork(environment);
    workers.add(worker);
    let wasReady = false;
    return new Promise((resolve, reject) => {
      worker.on('error', () => undefined); // a message to a worker that has just died
      worker.on('message', (message: Message) => {
        if (message.type === 'metrics') void report(worker);
        if (message.type !== 'ready') return;
        wasReady = true;
        resolve(message.port);
      });
      worker.on('exit', (code, signal) => {
        workers.delete(worker);
        if (!wasReady) reject(new PressgateError('UNAVAILABLE', 'A worker could not start.'));
        else if (!stopping) void replace({ code, signal });
      });
    });
  }

  async function replace(exit: object): Promise<void> {
    app.services.log.error(exit, 'A worker died; starting another');
    while (
      !stopping &&
      !(await start().then(
        () => true,
        () => false,
      ))
    )
      await sleep(1000);
  }

  async function report(worker: Worker): Promise<void> {
    worker.send({ type: 'metrics', text: await metrics.clusterMetrics().catch(() => '') } satisfies Message);
  }

  try {
    await steps.prepare?.(app);
    // One goes first, so that a busy port is reported once.
    const port = await start();
    await Promise.all(Array.from({ length: count - 1 }, start));
    steps.onReady(port);
    await stopped;
  } finally {
    stopping = true;
    await Promise.all([...workers].map((worker) => (worker.process.kill('SIGTERM'), once(worker.process, 'exit'))));
    await app.close();
  }
}

export async function runAsWorker(environment: Environment, stopped: Promise<unknown>): Promise<void> {
  const send = (message: Message): unknown => process.send?.(message);
  const scrapes: ((text: string) => void)[] = [];
  process.on('message', (message: Message) => message.type === 'metrics' && scrapes.shift()?.(message.text ?? ''));

  await runServer(environment, stopped, {
    readMetrics: () => new Promise((resolve) => (scrapes.push(resolve), send({ type: 'metrics' }))),
    onReady(port, handler) {
      AggregatorRegistry.setRegistries([handler.metrics.registry]);
      new AggregatorRegistry(); // makes this worker answer the primary's requests for metrics
      send({ type: 'ready', port });
    },
  });
  cluster.worker?.disconnect();
}
