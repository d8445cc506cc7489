import type { RestRequest, RestResponse } from './route.js';

/** The names in `_fields` or `_embed`, or undefined if the request has no such parameter. */
export function namesIn({ query }: RestRequest, parameter: string): string[] | undefined {
  const given = query[parameter];
  if (given === undefined) return undefined;
  const parts = typeof given === 'object' && given !== null ? Object.values(given) : [given];
  return parts.flatMap((part) => (typeof part === 'string' ? part.split(/[\s,]+/) : [])).filter(Boolean);
}

/** The paths in `_fields`, such as `title.rendered`, or undefined for all. Embedding needs the links. */
export function wantedFields(request: RestRequest): string[] | undefined {
  const paths = namesIn(request, '_fields');
  if (!paths?.length) return undefined;
  return paths.includes('_embedded') ? [...paths, '_links'] : paths;
}

export function pickFields(response: RestResponse, request: RestRequest): RestResponse {
  const paths = wantedFields(request)?.map((path) => path.split('.'));
  if (!paths || response.status >= 400) return response;
  const { body } = response;
  return { ...response, body: Array.isArray(body) ? body.map((item) => pick(item, paths)) : pick(body, paths) };
}

function pick(value: unknown, paths: readonly string[][]): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const picked = Object.entries(value).flatMap(([key, part]: [string, unknown]) => {
    const below = paths.filter(([head]) => head === key).map((path) => path.slice(1));
    if (below.length === 0) return [];
    return [[key, below.some((path) => path.length === 0) ? part : pick(part, below)]];
  });
  return Object.fromEntries(picked);
}
