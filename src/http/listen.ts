import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { createServerAdapter } from '@whatwg-node/server';
import { messageOf, PressgateError, systemCode } from '../errors.js';
import type { Handler } from './create-handler.js';

export interface Listener {
  readonly port: number;
  /** Requests wait until this is called. */
  answerWith(handler: Handler): void;
  /** Takes no more requests, and waits for those in flight. */
  close(): Promise<void>;
}

/** Takes the port at once, so that a busy one is reported before any slow work. */
export async function listen(host: string, port: number): Promise<Listener> {
  let answerWith: (handler: Handler) => void = () => undefined;
  const ready = new Promise<Handler>((resolve) => (answerWith = resolve));
  const adapter = createServerAdapter<{ req: http.IncomingMessage }>(async (request, { req }) =>
    (await ready)(request, req.socket.remoteAddress),
  );
  const server = http.createServer(adapter.requestListener);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const cause = systemCode(error) === 'EADDRINUSE' ? 'another program is using that port' : messageOf(error);
    throw new PressgateError(
      'BAD_CONFIG',
      `Cannot listen on ${host}:${port}: ${cause}. Choose another with --port or --host.`,
    );
  }
  return {
    port: (server.address() as AddressInfo).port,
    answerWith,
    close: async () => void (await once(server.close(), 'close')),
  };
}
