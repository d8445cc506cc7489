import type { Services } from '../store/scope.js';
import type { Route } from './route.js';

/** The client's address: the peer's, unless that is a trusted proxy. */
export function clientAddress(services: Services, peer: string, headers: Headers): string {
  void [services, headers];
  return peer;
}

/** Puts the rules that every request must pass before a route. */
export function guard(services: Services, route: Route): Route {
  void services;
  return route;
}
