import type { Site } from '../site/site.js';
import { perApp, type Scope } from '../store/scope.js';
import { batchRoute } from './batch.js';
import { indexRoutes } from './discovery.js';
import { restTaxonomies, restTypes } from './links.js';
import { route, type RestRoute } from './route.js';
import { commentRoutes } from './wp/comments.js';
import { modelRoutes } from './wp/content-model.js';
import { mediaRoutes } from './wp/media.js';
import { postRoutes } from './wp/posts.js';
import { searchRoute } from './wp/search.js';
import { settingsRoute } from './wp/settings.js';
import { termRoutes } from './wp/terms.js';
import { userRoutes } from './wp/users.js';

const coreRoutesBySite = perApp(() => new WeakMap<Site, readonly RestRoute[]>());

function coreRoutes({ services, site }: Scope): readonly RestRoute[] {
  const made = coreRoutesBySite(services);
  const routes = made.get(site) ?? [
    ...restTypes(site).flatMap((type) => (type.name === 'attachment' ? mediaRoutes : postRoutes)(site, type)),
    ...restTaxonomies(site).flatMap(termRoutes),
    ...commentRoutes(),
    ...userRoutes(),
    ...modelRoutes(),
    searchRoute(),
    settingsRoute(),
  ];
  made.set(site, routes);
  return routes;
}

/** The site's routes and those that listeners add. They are asked anew each time, since plugins come and go. */
export async function allRoutes(scope: Scope): Promise<readonly RestRoute[]> {
  const known = [...coreRoutes(scope)];
  await scope.hooks.doAction(scope, 'rest_api_init', {
    registerRoute: (namespace, path, endpoints) => void known.push(route(namespace, path, endpoints)),
  });
  const all = (): readonly RestRoute[] => routes;
  const routes = await scope.hooks.applyFilters(scope, 'rest_endpoints', [
    ...indexRoutes(known, all),
    batchRoute(all),
    ...known,
  ]);
  return routes;
}
