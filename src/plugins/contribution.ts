import type { Config } from '../config/config.js';
import { PressgateError } from '../errors.js';
import type { Hooks } from '../hooks/hooks.js';
import type { Site } from '../site/site.js';
import type { Scope, Services } from '../store/scope.js';
import type { Pluggables } from '../users/pluggable.js';
import type { PluginJob, PluginSchemaBuilder } from './plugin.js';

export type Model = Pick<Config, 'postTypes' | 'taxonomies' | 'imageSizes'>;
type Installer = (services: Services, hooks: Hooks<Scope>) => () => void;

/** All that one plugin's `setup` asked for. Nothing takes effect until it is installed, so a failure leaves no trace. */
export interface Contribution {
  readonly slug: string;
  readonly model: Model;
  readonly schemaParts: ((builder: PluginSchemaBuilder, site: Site) => void)[];
  readonly jobs: Map<string, PluginJob>;
  /** What no other plugin may also have, such as `the shortcode "map"`. */
  readonly claims: Set<string>;
  /** What it added in vain, each as a sentence. */
  readonly mistakes: string[];
  /** Each returns the function that undoes it. */
  readonly installers: Installer[];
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
