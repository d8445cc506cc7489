import type { Client } from '../site/client.js';
import type { Scope } from '../store/scope.js';

/** One request on its way in. */
export interface Exchange {
  readonly request: Request;
  readonly url: URL;
  readonly client: Client;
  /** A visitor's scope. */
  readonly scope: Scope;
}

/** A route may throw a refusal, which is answered with its status and message. */
export type Route = (exchange: Exchange) => Response | Promise<Response>;
