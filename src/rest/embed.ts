import type { Scope } from '../store/scope.js';
import { dispatch } from './dispatch.js';
import { namesIn } from './pick-fields.js';
import { splitPath } from './query-string.js';
import type { RestRequest, RestResponse, RestRoute } from './route.js';

interface Linked {
  _links?: Record<string, { href: string; embeddable?: boolean }[] | undefined>;
}

/** Adds `_embedded` if the request asks. Each link is a request of its own, and their look-ups are batched. */
export async function embed(
  scope: Scope,
  routes: readonly RestRoute[],
  request: RestRequest,
  response: RestResponse,
): Promise<RestResponse> {
  const relations = namesIn(request, '_embed')?.filter((name) => name !== '1' && name !== 'true');
  if (!relations) return response;
  const bodies = new Map<string, Promise<unknown>>();

  async function follow(href: string): Promise<unknown> {
    const { route, query } = splitPath(href.slice(request.root.length));
    const { client, root } = request;
    const own = { method: 'GET', route, query: { context: 'embed', per_page: 100, ...query }, body: {}, client, root };
    const inner = await scope.hooks.applyFilters(
      scope,
      'rest_request_from_url',
      href.startsWith(root) ? own : null,
      href,
    );
    return inner ? (await dispatch(scope, routes, inner)).body : [];
  }

  function bodyAt(href: string): Promise<unknown> {
    const body = bodies.get(href) ?? follow(href);
    bodies.set(href, body);
    return body;
  }

  async function withEmbedded(item: unknown): Promise<unknown> {
    const links = Object.entries((item as Linked | null)?._links ?? {});
    const all = await Promise.all(
      links
        .filter(([relation]) => relations?.length === 0 || relations?.includes(relation))
        .map(async ([relation, list = []]) => {
          const found = await Promise.all(list.map(async (link) => (link.embeddable ? bodyAt(link.href) : [])));
          return [relation, found] as const;
        }),
    );
    // A relation keeps its empty lists, so that they line up with its links, unless it has nothing else.
    const embedded = all.filter(([, found]) => found.some((body) => !Array.isArray(body) || body.length > 0));
    return embedded.length > 0 ? { ...(item as object), _embedded: Object.fromEntries(embedded) } : item;
  }

  const { body } = response;
  return { ...response, body: await (Array.isArray(body) ? Promise.all(body.map(withEmbedded)) : withEmbedded(body)) };
}
