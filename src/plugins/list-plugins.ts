import { requireCapability } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';
import { NO_CODE } from './catalogue.js';
import { dependentsOf, unmetRequirement } from './dependencies.js';
import { pluginHost } from './host.js';
import { readStates } from './plugin-state.js';

export interface PluginSummary {
  /** For code that could not be read, its entry in the config. */
  readonly slug: string;
  readonly status: 'active' | 'inactive' | 'must-use' | 'failed';
  readonly version?: string;
  readonly description?: string;
  readonly source?: string;
  readonly requires: readonly string[];
  readonly requiredBy: readonly string[];
  /** Why it does not run, or could not be activated as things are, or what its `setup` got wrong. */
  readonly problem?: string;
}

export async function listPlugins({ services, viewer, sql }: Scope): Promise<PluginSummary[]> {
  requireCapability(viewer, 'activate_plugins', 'see the plugins');
  const host = pluginHost(services);
  const [{ available, unreadable, requirements }, states] = await Promise.all([host.catalogue(), readStates(sql)]);
  const isRunning = (slug: string): boolean => host.loaded.some((each) => each.slug === slug);

  const known = [...new Set([...available.keys(), ...states.keys()])].sort().map((slug): PluginSummary => {
    const found = available.get(slug);
    const failure = host.failures.get(slug);
    const mistakes = host.loaded.find((each) => each.slug === slug)?.mistakes.join(' ') || undefined;
    return {
      slug,
      status: failure ? 'failed' : found?.mustUse ? 'must-use' : states.get(slug)?.active ? 'active' : 'inactive',
      version: found?.plugin.version ?? states.get(slug)?.version,
      description: found?.plugin.description,
      source: found?.source,
      requires: requirements.get(slug) ?? [],
      requiredBy: dependentsOf(slug, requirements),
      problem: failure ?? mistakes ?? (found ? unmetRequirement(slug, requirements, isRunning) : NO_CODE),
    };
  });
  const broken = [...unreadable].map(([source, problem]): PluginSummary => ({
    slug: source,
    source,
    status: 'failed',
    requires: [],
    requiredBy: [],
    problem,
  }));
  return [...known, ...broken];
}
