import type { Client } from '../site/client.js';
import type { Scope } from '../store/scope.js';

/** One request on its way in. */
export interface Exchange {
  readonly request: Request;
  readonly url: URL;
  readonly client: Client;
  /** The request's body, if it is small and has been read already. The request still gives it too. */
  readonly body?: string | undefined;
  /** A visitor's scope. */
  readonly scope: Scope;
}

/** A route may throw a refusal, which is answered with its status and message. */
export type Route = (exchange: Exchange) => Response | Promise<Response>;
