import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { createServingApp } from './app.js';
import type { SettingsInput } from './config/config.js';
import { loadConfig } from './config/load-config.js';
import { createHandler } from './http/create-handler.js';
import { nodeListener } from './http/node-listener.js';
import { startJobs } from './jobs/run-jobs.js';

/** The contents of `pressgate.config.json`. */
export type PressgateConfig = SettingsInput;

export interface PressgateOptions {
  /** The variables to read, such as `DATABASE_URL` and `PRESSGATE_PUBLIC_URL`. `process.env` by default. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Used instead of the config file. */
  config?: PressgateConfig;
  /** Whether this process also runs jobs, as it does by default. At least one process must. */
  jobs?: boolean;
}

export interface Pressgate {
  /** Answers a request for any of Pressgate's routes. Rate limits need `address`, the client's or its proxy's. */
  readonly fetch: (request: Request, connection?: { address?: string }) => Promise<Response>;
  /** The same for `node:http`, Express and their kin. */
  readonly listener: (request: IncomingMessage, response: ServerResponse) => void;
  /** Ends subscriptions, waits for running jobs, and closes the database. */
  readonly close: () => Promise<void>;
}

export async function createPressgate({
  env = process.env,
  config,
  jobs = true,
}: PressgateOptions = {}): Promise<Pressgate> {
  const app = await createServingApp(loadConfig(env, config));
  try {
    const handler = createHandler(app);
    if (jobs) await startJobs(app);
    return {
      async fetch(request, connection) {
        const response = await handler(request, connection?.address);
        // Inside, responses are a lighter look-alike, which frameworks that test `instanceof` would refuse.
        const body =
          response.body &&
          (Readable.toWeb(
            Readable.from(response.body as unknown as AsyncIterable<Uint8Array>),
          ) as ReadableStream<Uint8Array>);
        return new Response(body, { status: response.status, headers: response.headers });
      },
      listener: nodeListener(handler),
      close: () => app.close(),
    };
  } catch (error) {
    await app.close();
    throw error;
  }
}
