import type { Post, Term } from '../../db/rows.js';
import type { PostType } from '../../site/post-types.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import type {
  RestEndpoint,
  RestParams,
  RestRequest,
  RestResponse,
  RestRoute,
  RestSearchHandler,
  RestServer,
  RestSource,
} from './rest-types.js';

export interface RestActions {
  /** A REST request begins. Register routes here. */
  rest_api_init: [server: RestServer];
}

export interface RestFilters {
  /** The first part of the API's path: `wp-json`. */
  rest_url_prefix: [prefix: string];
  /** The API's address, which every link in a reply starts with. */
  rest_url: [root: string];
  /** All routes, after `rest_api_init`. */
  rest_endpoints: [routes: readonly RestRoute[]];
  /** The refusal of the request's credentials, or null. A response ends the request. */
  rest_authentication_errors: [refusal: RestResponse | null, request: RestRequest];
  /** A response to give without looking for a route, or null. */
  rest_pre_dispatch: [response: RestResponse | null, request: RestRequest];
  /** Where parameters are looked for, the strongest first. */
  rest_request_parameter_order: [order: readonly RestSource[], request: RestRequest];
  /** The refusal of the parameters, or null. A response is given instead of the endpoint's. */
  rest_request_before_callbacks: [response: RestResponse | null, endpoint: RestEndpoint, request: RestRequest];
  /** A response to give instead of calling the endpoint, or null. */
  rest_dispatch_request: [response: RestResponse | null, request: RestRequest, pattern: string, endpoint: RestEndpoint];
  /** The endpoint's response, or the error that took its place. */
  rest_request_after_callbacks: [response: RestResponse, endpoint: RestEndpoint, request: RestRequest];
  /** Every response, also those of embedded and batched requests. */
  rest_post_dispatch: [response: RestResponse, request: RestRequest];
  /** The request that an embeddable link stands for. Null leaves the link out. */
  rest_request_from_url: [request: RestRequest | null, url: string];
  /** The body of a reply to a request with `_envelope`. */
  rest_envelope_response: [envelope: RestParams, response: RestResponse];
  /** Whether the reply forbids caching. It starts true for a signed-in user. */
  rest_send_nocache_headers: [send: boolean];
  /** An HTTP response to send instead of the JSON, or null. */
  rest_pre_serve_request: [served: Response | null, response: RestResponse, request: RestRequest];
  /** The body, just before it becomes JSON. */
  rest_pre_echo_response: [body: unknown, request: RestRequest];
  /** The index at the API's root. */
  rest_index: [index: RestParams, request: RestRequest];
  /** The index of one namespace. */
  rest_namespace_index: [index: RestParams, request: RestRequest];
  /** What an index says about one route. */
  rest_endpoints_description: [description: RestParams];
  /** What an index says about all of its routes, by pattern. */
  rest_route_data: [descriptions: RestParams, routes: readonly RestRoute[]];
  /** The route of one post, in links. */
  rest_route_for_post: [route: string, post: Post];
  /** The route of a type's posts, in links. */
  rest_route_for_post_type_items: [route: string, type: PostType];
  /** The route of one term, in links. */
  rest_route_for_term: [route: string, term: Term];
  /** The route of a taxonomy's terms, in links. */
  rest_route_for_taxonomy_items: [route: string, taxonomy: Taxonomy];
  /** The short names of link relations, such as `wp`. */
  rest_response_link_curies: [curies: readonly { name: string; href: string; templated: boolean }[]];
  /** Whether a visitor may comment through the REST API. It starts false. */
  rest_allow_anonymous_comments: [allowed: boolean, request: RestRequest];
  /** The sizes in `avatar_urls`, in pixels. */
  rest_avatar_sizes: [sizes: readonly number[]];
  /** The most requests in a batch: 25. */
  rest_get_max_batch_size: [most: number];
  /** What `/wp/v2/search` can search. */
  wp_rest_search_handlers: [handlers: readonly RestSearchHandler[]];
}
