import type { Plugin } from 'graphql-yoga';
import type { Services } from '../store/scope.js';
import type { Context } from './builder.js';

export function requestLimits(services: Services): Plugin<Context>[] {
  void services;
  return [];
}
