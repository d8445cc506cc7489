import { PressgateError } from '../errors.js';
import type { Scope } from '../store/scope.js';
import { pluginContext, type PluginContext } from './plugin-context.js';

/** Calls a plugin's code with its context. If that fails other than by a refusal, the log names the plugin. */
export function callPlugin<Result>(
  scope: Scope,
  slug: string,
  where: string,
  code: (context: PluginContext) => Result,
): Result {
  function blame(err: unknown): never {
    if (!(err instanceof PressgateError))
      scope.log.error({ err, plugin: slug }, `The plugin ${slug} failed in ${where}`);
    throw err;
  }
  try {
    const result = code(pluginContext(scope, slug));
    return result instanceof Promise ? (result.catch(blame) as Result) : result;
  } catch (error) {
    return blame(error);
  }
}

const isScope = (value: unknown): value is Scope =>
  typeof value === 'object' && value !== null && 'services' in value && 'loaders' in value;

/** Wraps a plugin's function for a caller that passes a scope among its arguments. The plugin gets its context there. */
export function forScopes(
  slug: string,
  where: string,
  code: (...args: never[]) => unknown,
): (...args: unknown[]) => unknown {
  return (...args) => {
    const scope = args.findLast(isScope);
    const call = (context?: PluginContext): unknown =>
      code(...(args.map((arg) => (arg === scope ? context : arg)) as never[]));
    return scope ? callPlugin(scope, slug, where, call) : call();
  };
}
