import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { Request as FastRequest } from '@whatwg-node/fetch';
import { createCustomAbortControllerSignal, createServerAdapter, sendNodeResponse } from '@whatwg-node/server';
import { mayBeCached, type RequestHead } from './cache/cache-key.js';
import { isUnchanged } from './cache/reply.js';
import type { Handler } from './create-handler.js';

const peerOf = (req: IncomingMessage): string => req.socket.remoteAddress ?? 'unknown';

/** Bridges `node:http` to the handler. A cached reply is sent from here, before a `Request` is even made. */
export function nodeListener(handler: Handler): RequestListener {
  const adapter = createServerAdapter<{ req: IncomingMessage }>((request, { req }) => handler(request, peerOf(req)), {
    disposeOnProcessTerminate: false,
  });
  const forward = (req: IncomingMessage, res: ServerResponse): void => void adapter.requestListener(req, res);

  function sendStored(head: RequestHead, body: string, req: IncomingMessage, res: ServerResponse): boolean {
    const reply = handler.recall?.(head, body, peerOf(req));
    if (!reply) return false;
    if (isUnchanged(reply, head.headers)) res.writeHead(304, reply.headers).end();
    else res.writeHead(200, reply.headers).end(reply.body);
    return true;
  }

  /** The adapter can be given a body that was already read, but then looks at each of its characters as a key. */
  async function answerPost(
    { target }: RequestHead,
    body: string,
    req: IncomingMessage,
    res: ServerResponse,
  ): Promise<void> {
    const gone = createCustomAbortControllerSignal();
    res.once('close', () => res.writableFinished || gone.abort());
    const init = { method: 'POST', headers: req.headers as Record<string, string>, body, signal: gone.signal };
    const response = await handler(new FastRequest(`http://localhost${target}`, init), peerOf(req), body);
    await sendNodeResponse(response, res, req, false);
  }

  return (req, res) => {
    const headers = { get: (name: string) => req.headers[name]?.toString() ?? null };
    const head = { method: req.method ?? '', target: req.url ?? '', headers };
    if (!mayBeCached(head) || req.readableEnded) return forward(req, res);
    if (head.method === 'GET') return void (sendStored(head, '', req, res) || forward(req, res));
    const chunks: Buffer[] = [];
    req.on('data', (chunk: Buffer) => chunks.push(chunk));
    req.on('end', () => {
      const body = (chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)).toString();
      if (!sendStored(head, body, req, res))
        answerPost(head, body, req, res).catch((error: Error) => res.destroy(error));
    });
  };
}
