import { didYouMean } from '../formats/suggest.js';
import { ACTION_NAMES, FILTER_NAMES } from '../hooks/names.js';

// A plugin in plain JavaScript has no compiler to catch these. They are only warnings, so that a plugin can also
// listen for a hook that only a later release has.

export function hookMistakes(kind: 'action' | 'filter', name: string): string[] {
  if ((kind === 'action' ? ACTION_NAMES : FILTER_NAMES).includes(name)) return [];
  if (FILTER_NAMES.includes(name)) return [`"${name}" is a filter. Use addFilter, and return the value.`];
  if (ACTION_NAMES.includes(name)) return [`"${name}" is an action. Use addAction.`];
  const hint = didYouMean(name, [...ACTION_NAMES, ...FILTER_NAMES]) || ' docs/hooks.md lists them all.';
  return [`There is no hook "${name}", so its listener never runs.${hint}`];
}

export function routeMistakes(path: string, { methods, handle }: { methods?: unknown; handle?: unknown }): string[] {
  const hasMethods = Array.isArray(methods) && methods.every((method) => /^[A-Z]+$/.test(String(method)));
  return [
    ...(isPattern(path) ? [] : [`The route ${path} is not a regular expression.`]),
    ...(hasMethods ? [] : [`The route ${path} needs "methods": a list in upper case, such as ["GET"].`]),
    ...(typeof handle === 'function' ? [] : [`The route ${path} needs the function "handle".`]),
  ];
}

function isPattern(path: string): boolean {
  try {
    return Boolean(new RegExp(path.replaceAll('(?P<', '(?<')));
  } catch {
    return false;
  }
}
