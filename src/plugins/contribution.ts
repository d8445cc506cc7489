import { z } from 'zod';
import { settingsSchema, type Config } from '../config/config.js';
import { renderersOf } from '../content/rendered/renderers.js';
import type { Rendering } from '../content/rendered/rendering.js';
import type { Post } from '../db/rows.js';
import { PressgateError } from '../errors.js';
import type { RestEndpoint } from '../hooks/catalogue/rest-types.js';
import type { Hooks } from '../hooks/hooks.js';
import type { Scope, Services } from '../store/scope.js';
import { replacePluggable, type Pluggables } from '../users/pluggable.js';
import { callPlugin, forScopes } from './attribute.js';
import type { PluginContext } from './plugin-context.js';
import type { Plugin, PluginApi, PluginJob, PluginSchemaBuilder } from './plugin.js';

type Model = Pick<Config, 'postTypes' | 'taxonomies' | 'imageSizes'>;
type Installer = (services: Services, hooks: Hooks<Scope>) => () => void;

/** All that one plugin's `setup` asked for. Nothing takes effect until it is installed, so a failure leaves no trace. */
export interface Contribution {
  readonly slug: string;
  readonly model: Model;
  readonly schemaParts: ((builder: PluginSchemaBuilder) => void)[];
  readonly jobs: Map<string, PluginJob>;
  /** What no other plugin may also have, such as `the shortcode "map"`. */
  readonly claims: Set<string>;
  /** Each returns the function that undoes it. */
  readonly installers: Installer[];
}

const PLUGGABLES = [
  'authentication',
  'avatars',
  'hashing',
  'mail',
  'nonces',
  'redirects',
] satisfies (keyof Pluggables)[];

export async function runSetup(plugin: Plugin, config: Config): Promise<Contribution> {
  const { slug } = plugin;
  const model: Model = { postTypes: {}, taxonomies: {}, imageSizes: {} };
  const made: Contribution = { slug, model, schemaParts: [], jobs: new Map(), claims: new Set(), installers: [] };

  function listen(name: string, listener: (...args: never[]) => unknown, priority?: number): () => void {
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
    const parsed = settingsSchema.shape[key].safeParse({ [name]: settings });
    if (!parsed.success) throw new Error(`The ${noun} "${name}" is not valid: ${z.prettifyError(parsed.error)}`);
    made.claims.add(`the ${noun} "${name}"`);
    Object.assign(model[key], parsed.data);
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
    addAction: listen,
    addFilter: listen,
    extendSchema: (define) => void made.schemaParts.push(define),
    addRoute(namespace, path, route) {
      const endpoint: RestEndpoint = {
        methods: route.methods,
        args: route.args ?? {},
        handle: (params, request, scope) =>
          callPlugin(scope as Scope, slug, `the route ${path}`, async (context) => ({
            status: 200,
            headers: {},
            ...(await route.handle(params as never, request, context)),
          })),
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
    addJob: (name, job) => void made.jobs.set(name, job),
    replace(name, part) {
      if (!PLUGGABLES.includes(name))
        throw new Error(`"${name}" cannot be replaced. These can: ${PLUGGABLES.join(', ')}.`);
      const functions = Object.entries(part as Record<string, (...args: never[]) => unknown>);
      const wrapped = Object.fromEntries(
        functions.map(([key, code]) => [key, forScopes(slug, `${name}.${key}`, code.bind(part))]),
      );
      made.claims.add(replacementOf(name));
      made.installers.push((services) => replacePluggable(services, name, wrapped as never, slug));
    },
  };
  await plugin.setup?.(api);
  Object.freeze(made.installers); // so that adding a listener later fails, where it would otherwise never be called
  return made;
}

export const replacementOf = (name: keyof Pluggables): string => `a replacement for ${name}`;

export function refuseConflicts(contribution: Contribution, others: Iterable<Contribution>): void {
  for (const other of others) {
    const claim = [...contribution.claims].find((mine) => other.claims.has(mine));
    if (claim)
      throw new PressgateError(
        'CONFLICT',
        `Both ${other.slug} and ${contribution.slug} have ${claim}. Only one of them can be active.`,
      );
  }
}

type PluggedConfig = Config & { readonly loadedPlugins?: readonly Contribution[] };

/** The plugins that went into a scope's config, and so belong with its site. */
export const pluginsOf = (config: PluggedConfig): readonly Contribution[] => config.loadedPlugins ?? [];

/** The config with what the plugins add to the content model. */
export function withModels(config: Config, contributions: readonly Contribution[]): PluggedConfig {
  const merged = <Key extends keyof Model>(key: Key): Model[Key] =>
    Object.assign({}, ...contributions.map(({ model }) => model[key]), config[key]) as Model[Key];
  return {
    ...config,
    loadedPlugins: contributions,
    postTypes: merged('postTypes'),
    taxonomies: merged('taxonomies'),
    imageSizes: merged('imageSizes'),
  };
}

/** Sets an entry, and returns the function that puts back what was there. */
function put<Value>(map: Map<string, Value>, key: string, value: Value): () => void {
  const before = map.get(key);
  map.set(key, value);
  return () => void (before === undefined ? map.delete(key) : map.set(key, before));
}
