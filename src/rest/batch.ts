import { z } from 'zod';
import type { Scope } from '../store/scope.js';
import { checkParams, dispatch, matchRoute } from './dispatch.js';
import { embed } from './embed.js';
import { splitPath } from './query-string.js';
import { errorReply, invalidParams, RestError } from './rest-error.js';
import { endpoint, reply, route, type RestRequest, type RestResponse, type RestRoute } from './route.js';

const MOST_REQUESTS = 25;

const part = z.object({
  method: z.enum(['POST', 'PUT', 'PATCH', 'DELETE']).default('POST'),
  path: z.string(),
  body: z.record(z.string(), z.unknown()).default({}),
});

/** Several writes in one request. They run in order, and each succeeds or fails by itself. */
export function batchRoute(allRoutes: () => readonly RestRoute[]): RestRoute {
  const batch = endpoint({
    methods: ['POST'],
    args: { validation: z.enum(['require-all-validate', 'normal']).default('normal'), requests: z.array(part) },
    async handle({ validation, requests: parts }, { client, root }, scope) {
      const most = await scope.hooks.applyFilters(scope, 'rest_get_max_batch_size', MOST_REQUESTS);
      if (parts.length > most) throw invalidParams({ requests: `requests: a batch may have ${most} at most` });
      const routes = allRoutes();
      const requests = parts.map(({ method, path, body }) => ({ method, ...splitPath(path), body, client, root }));
      const refusals = await Promise.all(requests.map((request) => refusalOf(scope, routes, request)));
      if (validation === 'require-all-validate' && refusals.some(Boolean)) {
        return reply({ failed: 'validation', responses: refusals }, 207);
      }
      const responses: RestResponse[] = [];
      for (const [index, request] of requests.entries()) {
        responses.push(
          refusals[index] ?? (await embed(scope, routes, request, await dispatch(scope, routes, request))),
        );
      }
      return reply({ responses }, 207);
    },
  });
  return route('', 'batch/v1', [batch]);
}

async function refusalOf(
  scope: Scope,
  routes: readonly RestRoute[],
  request: RestRequest,
): Promise<RestResponse | null> {
  try {
    const match = matchRoute(routes, request);
    if (!match.endpoint.allowBatch) {
      throw new RestError('rest_batch_not_allowed', `${request.route} cannot be part of a batch.`, 400);
    }
    const checked = await checkParams(scope, match, request);
    return checked instanceof RestError ? errorReply(scope, checked) : null;
  } catch (error) {
    return errorReply(scope, error);
  }
}
