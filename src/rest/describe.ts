import { z } from 'zod';
import { perApp, type Scope } from '../store/scope.js';
import { restUrl } from './links.js';
import type { RestEndpoint, RestParams, RestRequest, RestRoute } from './route.js';

/** A route as the index and an OPTIONS request show it. Clients build their methods from this. */
export async function describeRoute(scope: Scope, route: RestRoute, request: RestRequest): Promise<RestParams> {
  const { namespace, pattern, endpoints } = route;
  return scope.hooks.applyFilters(scope, 'rest_endpoints_description', {
    namespace,
    methods: endpoints.flatMap(({ methods }) => methods),
    endpoints: endpoints.map((endpoint) => rememberedDescription(scope, endpoint)),
    ...(!pattern.includes('(') && { _links: { self: [{ href: restUrl(request, pattern) }] } }),
  });
}

// Turning every schema into JSON Schema is most of the work of an index.
const descriptionsOf = perApp(() => new WeakMap<RestEndpoint, RestParams>());

function rememberedDescription({ services }: Scope, endpoint: RestEndpoint): RestParams {
  const description = descriptionsOf(services).get(endpoint) ?? describeEndpoint(endpoint);
  descriptionsOf(services).set(endpoint, description);
  return description;
}

function describeEndpoint({ methods, args, allowBatch }: RestEndpoint): RestParams {
  const { properties = {} } = z.toJSONSchema(z.object(args), { unrepresentable: 'any' });
  const described = Object.entries(args).map(([name, schema]) => [
    name,
    { ...(properties[name] as object), required: !z.safeParse(schema, undefined).success },
  ]);
  return { methods, ...(allowBatch && { allow_batch: { v1: true } }), args: Object.fromEntries(described) };
}
