import { loadAttachment } from '../media/attachment.js';
import type { Scope } from '../store/scope.js';
import { contextArg } from './args.js';
import { describeRoute } from './describe.js';
import { endpoint, reply, route, type RestParams, type RestRequest, type RestRoute } from './route.js';

const namespacesOf = (routes: readonly RestRoute[]): string[] => [
  ...new Set(routes.map(({ namespace }) => namespace).filter(Boolean)),
];

/** The index at the root, and one for each namespace of `known`. */
export function indexRoutes(known: readonly RestRoute[], allRoutes: () => readonly RestRoute[]): RestRoute[] {
  const root = endpoint({
    methods: ['GET'],
    args: contextArg,
    async handle(_params, request, scope) {
      const index = {
        ...(await aboutSite(scope)),
        namespaces: namespacesOf(allRoutes()),
        authentication: [],
        routes: await describeRoutes(scope, allRoutes(), request),
      };
      return reply(await scope.hooks.applyFilters(scope, 'rest_index', index, request));
    },
  });
  const ofNamespace = (namespace: string): RestRoute =>
    route(namespace, '', [
      endpoint({
        methods: ['GET'],
        args: contextArg,
        async handle(_params, request, scope) {
          const own = allRoutes().filter((candidate) => candidate.namespace === namespace);
          const index = {
            namespace,
            routes: await describeRoutes(scope, own, request),
            _links: { up: [{ href: request.root }] },
          };
          return reply(await scope.hooks.applyFilters(scope, 'rest_namespace_index', index, request));
        },
      }),
    ]);
  return [route('', '', [root]), ...namespacesOf(known).map(ofNamespace)];
}

async function describeRoutes(scope: Scope, routes: readonly RestRoute[], request: RestRequest): Promise<RestParams> {
  const entries = await Promise.all(
    routes.map(async (one) => [one.pattern, await describeRoute(scope, one, request)] as const),
  );
  return scope.hooks.applyFilters(scope, 'rest_route_data', Object.fromEntries(entries), routes);
}

async function aboutSite(scope: Scope): Promise<RestParams> {
  const { site } = scope;
  const number = (name: string): number => Number(site.option(name)) || 0;
  const icon = number('site_icon') ? await loadAttachment(scope, number('site_icon')) : undefined;
  return {
    name: site.option('blogname'),
    description: site.option('blogdescription'),
    url: site.option('siteurl') || site.home,
    home: site.home,
    gmt_offset: site.zone.offset(Date.now()) / 60,
    timezone_string: site.option('timezone_string'),
    page_for_posts: number('page_for_posts'),
    page_on_front: number('page_on_front'),
    show_on_front: site.option('show_on_front'),
    site_logo: number('site_logo'),
    site_icon: number('site_icon'),
    site_icon_url: icon?.url ?? '',
  };
}
