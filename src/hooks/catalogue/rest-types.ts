import type { z } from 'zod';
import type { Client } from '../../site/client.js';

/** The request's scope. Hooks lie below the store, so `src/rest` is where this is declared to be one. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface RestScope {}

export type RestParams = Readonly<Record<string, unknown>>;

/** Where a parameter can come from. */
export type RestSource = 'body' | 'query' | 'path';

export interface RestRequest {
  readonly method: string;
  /** The path after the API's root, such as `/wp/v2/posts/7`. */
  readonly route: string;
  readonly query: RestParams;
  readonly body: RestParams;
  readonly client: Client;
  /** The API's own address, with its trailing slash. */
  readonly root: string;
  /** The uploaded files, on this machine until the reply is sent. A body that is one file is named `file`. */
  readonly files?: ReadonlyMap<string, { readonly name: string; readonly path: string }>;
}

export interface RestResponse {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  /** Sent as JSON. */
  readonly body: unknown;
}

/** What a route does for some methods. */
export interface RestEndpoint<Args extends z.ZodRawShape = z.ZodRawShape> {
  readonly methods: readonly string[];
  /** Each parameter's schema. They check the request, and describe the endpoint in the index. */
  readonly args: Args;
  /** WordPress's codes for a refusal of rights, and for something that is missing. */
  readonly codes?: { readonly refused?: string; readonly missing?: string };
  readonly allowBatch?: boolean;
  handle(
    params: z.output<z.ZodObject<Args>>,
    request: RestRequest,
    scope: RestScope,
  ): RestResponse | Promise<RestResponse>;
}

export interface RestRoute {
  readonly namespace: string;
  /** As WordPress writes it, and clients parse it: `/wp/v2/posts/(?P<id>[\d]+)`. */
  readonly pattern: string;
  readonly endpoints: readonly RestEndpoint[];
}

/** What `rest_api_init` hands out. */
export interface RestServer {
  registerRoute(namespace: string, path: string, endpoints: readonly RestEndpoint[]): void;
}

export interface RestSearch {
  readonly search?: string;
  /** Empty for all of them. */
  readonly subtypes: readonly string[];
  readonly include: readonly number[];
  readonly exclude: readonly number[];
  readonly offset: number;
  readonly limit: number;
}

export interface RestSearchHit {
  readonly id: number | string;
  readonly title: string;
  readonly url: string;
  readonly type: string;
  readonly subtype?: string;
  /** The route that reads the thing that was found. */
  readonly route?: string;
}

/** Answers `/wp/v2/search` for one value of its `type`. */
export interface RestSearchHandler {
  readonly type: string;
  readonly subtypes: readonly string[];
  find(search: RestSearch, scope: RestScope): Promise<{ hits: RestSearchHit[]; total: number }>;
}
