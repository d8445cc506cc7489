import type { Command } from 'commander';
import { print } from '../output.js';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('Migrate the database, then serve the API')
    .option('--port <number>', 'the port to listen on (default: PORT, or 4000)')
    .option('--host <address>', 'the address to listen on (default: HOST, or 127.0.0.1)')
    .action(async (flags: { port?: string; host?: string }) => {
      const { loadConfig } = await import('../../config/load-config.js');
      const { createApp } = await import('../../app.js');
      const { listen } = await import('../../http/listen.js');
      const { createHandler } = await import('../../http/create-handler.js');
      const { startJobs } = await import('../../jobs/run-jobs.js');
      const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
      const env = { ...process.env, PORT: flags.port ?? process.env.PORT, HOST: flags.host ?? process.env.HOST };
      const { HOST, PORT } = loadConfig(env).env;
      const listener = await listen(HOST, PORT);
      const app = await createApp(loadConfig({ ...env, PORT: String(listener.port) }));
      try {
        await startJobs(app);
        listener.answerWith(createHandler(app));
        print(`Pressgate is ready at http://${HOST}:${listener.port}/graphql`);
        await stopped;
        await listener.close();
      } finally {
        await app.close();
      }
    });
}
