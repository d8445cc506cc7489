import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf, PressgateError, systemCode } from '../errors.js';

export interface Listener {
  readonly port: number;
  /** Until this is called, the server is alive but not ready. */
  answerWith(listener: http.RequestListener): void;
  /** Takes no more requests, and waits for those in flight. */
  close(): Promise<void>;
}

const GRACE_MS = 25_000; // container platforms kill after 30 seconds
const KEEP_ALIVE_MS = 65_000; // longer than the usual load balancer's 60 seconds, so that it closes first

/** Takes the port at once, so that a busy one is reported before any slow work. */
export async function listen(host: string, port: number): Promise<Listener> {
  let answer = answerWhileStarting;
  let closing = false;
  const server = http.createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (req, res) => {
    if (closing) res.setHeader('connection', 'close');
    answer(req, res);
  });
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
    answerWith: (listener) => void (answer = listener),
    async close() {
      if (closing) return;
      closing = true;
      const sweep = setInterval(() => server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
      await once(server.close(), 'close');
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}

const answerWhileStarting: http.RequestListener = (req, res) => {
  const errors = [{ message: 'The server is starting. Try again shortly.', extensions: { code: 'UNAVAILABLE' } }];
  res.writeHead(req.url === '/health/alive' ? 200 : 503, { 'content-type': 'application/json', 'retry-after': '1' });
  res.end(JSON.stringify(req.url?.startsWith('/health') ? { alive: true, ready: false } : { errors }));
};
