import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { createServerAdapter } from '@whatwg-node/server';
import { mayBeCached, type RequestHead } from './cache/cache-key.js';
import { isUnchanged } from './cache/reply.js';
import type { Handler } from './create-handler.js';

/** Bridges `node:http` to the handler. A cached reply is sent from here, before a `Request` is even made. */
export function nodeListener(handler: Handler): RequestListener {
  const peerOf = (req: IncomingMessage): string => req.socket.remoteAddress ?? 'unknown';
  const adapter = createServerAdapter<{ req: IncomingMessage }>((request, { req }) => handler(request, peerOf(req)), {
    disposeOnProcessTerminate: false,
  });
  const forward = (req: IncomingMessage, res: ServerResponse): void => void adapter.requestListener(req, res);
  const { recall } = handler;
  if (!recall) return forward;

  const answer = (head: RequestHead, body: string, req: IncomingMessage, res: ServerResponse): void => {
    const reply = recall(head, body, peerOf(req));
    // The adapter takes a body that was already read from this property.
    if (!reply) forward(Object.assign(req, { body }), res);
    else if (isUnchanged(reply, head.headers)) res.writeHead(304, reply.headers).end();
    else res.writeHead(200, reply.headers).end(reply.body);
  };

  return (req, res) => {
    const headers = { get: (name: string) => req.headers[name]?.toString() ?? null };
    const head = { method: req.method ?? '', target: req.url ?? '', headers };
    if (!mayBeCached(head) || req.readableEnded) return forward(req, res);
    if (head.method === 'GET') return answer(head, '', req, res);
    const chunks: Buffer[] = [];
    req.on('data', (chunk: Buffer) => chunks.push(chunk));
    req.on('end', () =>
      answer(head, (chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)).toString(), req, res),
    );
  };
}
