import cluster from 'node:cluster';
import { availableParallelism } from 'node:os';
import v8 from 'node:v8';
import type { Command } from 'commander';
import type { App } from '../../app.js';
import { print } from '../output.js';
import { whenToldToStop } from '../serve/stop-signal.js';
import { wholeNumber } from '../whole-number.js';

interface Flags {
  port?: number;
  host?: string;
  workers: number;
  demo?: boolean;
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('Migrate the database, then serve the API')
    .option('--port <number>', 'the port to listen on (default: PORT, or 4000)', wholeNumber(0, 65_535))
    .option('--host <address>', 'the address to listen on (default: HOST, or 127.0.0.1)')
    .option(
      '--workers [count]',
      'how many processes share the port; one for each core if no count is given',
      wholeNumber(1, 256),
      1,
    )
    .option('--demo', 'fill an empty database with a small demo site, and print its administrator’s token')
    .action((flags: Omit<Flags, 'workers'> & { workers: number | true }) =>
      serve({ ...flags, workers: flags.workers === true ? availableParallelism() : flags.workers }),
    );
}

async function serve({ port, host, workers, demo }: Flags): Promise<void> {
  // On a machine with memory to spare, V8 would let the heap grow to four times what is in use before collecting.
  v8.setFlagsFromString('--heap-growing-percent=50');
  const stopped = whenToldToStop();
  const environment = { ...process.env, PORT: port?.toString() ?? process.env.PORT, HOST: host ?? process.env.HOST };
  if (cluster.isWorker && workers > 1) return (await import('../serve/workers.js')).runAsWorker(environment, stopped);

  const { listeningUrl, loadConfig } = await import('../../config/load-config.js');
  const { HOST } = loadConfig(environment).env;
  let token: string | undefined;
  const steps = {
    async prepare(app: App) {
      if (demo) token = await (await import('../../demo/load-demo.js')).loadDemo(app);
    },
    onReady: (actualPort: number) => print(greeting(listeningUrl(HOST, actualPort), token)),
  };
  if (workers > 1) return (await import('../serve/workers.js')).runWorkers(environment, stopped, workers, steps);
  return (await import('../serve/run-server.js')).runServer(environment, stopped, steps);
}

function greeting(url: string, token: string | undefined): string {
  const lines = [`Pressgate is ready at ${url}/graphql`];
  if (token) {
    lines.push(`The media library is at ${url}/admin/media`, '');
    lines.push('To act as the demo’s administrator, paste this into GraphiQL’s Headers tab:');
    lines.push(JSON.stringify({ Authorization: `Bearer ${token}` }));
  }
  return lines.join('\n');
}
