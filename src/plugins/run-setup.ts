import { settingsSchema, type Config } from '../config/config.js';
import { parseSettings } from '../config/parse-settings.js';
import { renderersOf } from '../content/rendered/renderers.js';
import type { Rendering } from '../content/rendered/rendering.js';
import type { Post } from '../db/rows.js';
import type { RestEndpoint } from '../hooks/catalogue/rest-types.js';
import { expireAnswer } from '../store/scope.js';
import { replacePluggable, type Pluggables } from '../users/pluggable.js';
import { callPlugin, forScopes } from './attribute.js';
import { replacementOf, type Contribution, type Model } from './contribution.js';
import { hookMistakes, routeMistakes } from './find-mistakes.js';
import { inTime } from './in-time.js';
import type { PluginContext } from './plugin-context.js';
import type { Plugin, PluginApi } from './plugin.js';

const PLUGGABLES: { readonly [Name in keyof Pluggables]: readonly (keyof Pluggables[Name])[] } = {
  authentication: ['identify', 'checkCredentials'],
  avatars: ['url'],
  hashing: ['hash', 'check', 'needsRehash'],
  mail: ['send'],
  nonces: ['create', 'verify'],
  redirects: ['validate'],
};

type Code = (...args: never[]) => unknown;

export async function runSetup(plugin: Plugin, config: Config): Promise<Contribution> {
  const { slug } = plugin;
  const model: Model = { postTypes: {}, taxonomies: {}, imageSizes: {} };
  const made: Contribution = {
    slug,
    model,
    schemaParts: [],
    jobs: new Map(),
    claims: new Set(),
    mistakes: [],
    installers: [],
  };

  function listen(kind: 'action' | 'filter', name: string, listener: Code, priority?: number): () => void {
    made.mistakes.push(...hookMistakes(kind, name));
    let removed = false;
    let remove = (): void => undefined;
    made.installers.push((_services, hooks) => {
      // Actions and filters are kept alike. The types were checked where the plugin called us.
      if (!removed) remove = hooks.addAction(name as never, forScopes(slug, name, listener), priority);
      return remove;
    });
    return () => ((removed = true), remove());
  }

  const declare = (key: keyof Model, noun: string) => (name: string, settings: unknown) => {
    const refuse = (problems: string[]): Error =>
      new Error(`The ${noun} "${name}" is not valid: ${problems.join('; ')}`);
    Object.assign(model[key], parseSettings(settingsSchema.shape[key], { [name]: settings }, refuse));
    made.claims.add(`the ${noun} "${name}"`);
  };

  const addRenderer =
    (kind: 'shortcodes' | 'blocks', noun: string) =>
    (
      name: string,
      render: (
        subject: never,
        content: string,
        post: Post | undefined,
        context: PluginContext,
      ) => string | Promise<string>,
    ) => {
      made.claims.add(`the ${noun} "${name}"`);
      made.installers.push((services) =>
        put(
          renderersOf(services)[kind] as Map<string, unknown>,
          name,
          (subject: never, content: string, { scope, post }: Rendering) =>
            callPlugin(scope, slug, `the ${noun} ${name}`, (context) => render(subject, content, post, context)),
        ),
      );
    };

  const api: PluginApi = {
    settings: config.pluginSettings[slug],
    addAction: (name, action, priority) => listen('action', name, action, priority),
    addFilter: (name, filter, priority) => listen('filter', name, returning(name, filter), priority),
    extendSchema: (define) => void made.schemaParts.push(define),
    addRoute(namespace, path, route) {
      made.mistakes.push(...routeMistakes(path, route));
      const endpoint: RestEndpoint = {
        methods: route.methods,
        args: route.args ?? {},
        handle: (params, request, scope) =>
          callPlugin(scope, slug, `the route ${path}`, async (context) => {
            // A route may judge by a header, which a cached reply would not be kept apart by.
            if (!route.cache) expireAnswer(scope);
            return { status: 200, headers: {}, ...(await route.handle(params as never, request, context)) };
          }),
      };
      made.installers.push((_services, hooks) =>
        hooks.addAction('rest_api_init', (server) => server.registerRoute(namespace, path, [endpoint])),
      );
    },
    addPostType: declare('postTypes', 'post type'),
    addTaxonomy: declare('taxonomies', 'taxonomy'),
    addImageSize: declare('imageSizes', 'image size'),
    addShortcode: addRenderer('shortcodes', 'shortcode'),
    addBlock: addRenderer('blocks', 'block'),
    addJob(name, job) {
      const { everyMinutes = 1 } = job;
      if (!Number.isInteger(everyMinutes) || everyMinutes < 1)
        throw new Error(`The job "${name}" is not valid: everyMinutes must be a whole number from 1.`);
      made.jobs.set(name, job);
    },
    replace(name, part) {
      const wrapped = wrapReplacement(slug, name, part);
      made.claims.add(replacementOf(name));
      made.installers.push((services) => replacePluggable(services, name, wrapped as never, slug));
    },
  };
  await lend(slug, api, (lent) => inTime('its setup', plugin.setup?.(lent)));
  return made;
}

/** Whatever was added after `setup` would never take effect, so trying to is an error. */
async function lend(slug: string, api: PluginApi, setup: (api: PluginApi) => Promise<unknown>): Promise<void> {
  let open = true;
  const guarded = Object.entries(api).map(([name, member]: [string, unknown]) => {
    if (typeof member !== 'function') return [name, member];
    const call: Code = (...args) => {
      if (!open) throw new Error(`The plugin ${slug} called ${name} after its setup had ended. Call it during setup.`);
      return (member as Code)(...args);
    };
    return [name, call];
  });
  await setup(Object.fromEntries(guarded) as PluginApi).finally(() => (open = false));
}

/** A forgotten `return` would otherwise fail far from its cause, or wipe the value. */
function returning(name: string, filter: Code): Code {
  return async (...args) => {
    const value = await filter(...args);
    if (value === undefined && (args as unknown[])[0] !== undefined)
      throw new Error(`A listener of the filter ${name} returned nothing. It must return the value.`);
    return value;
  };
}

function wrapReplacement(slug: string, name: keyof Pluggables, part: object): Record<string, Code> {
  if (!Object.hasOwn(PLUGGABLES, name))
    throw new Error(`"${name}" cannot be replaced. These can: ${Object.keys(PLUGGABLES).join(', ')}.`);
  return Object.fromEntries(
    PLUGGABLES[name].map((key) => {
      const code: unknown = Reflect.get(part, key);
      if (typeof code !== 'function') throw new Error(`The replacement for ${name} lacks the function "${key}".`);
      return [key, forScopes(slug, `${name}.${key}`, (code as Code).bind(part))];
    }),
  );
}

/** Sets an entry, and returns the function that puts back what was there. */
function put<Value>(map: Map<string, Value>, key: string, value: Value): () => void {
  const before = map.get(key);
  map.set(key, value);
  return () => void (before === undefined ? map.delete(key) : map.set(key, before));
}
