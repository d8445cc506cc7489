/** Each plugin's slug, with the slugs that it requires. */
export type Requirements = ReadonlyMap<string, readonly string[]>;

/** The slugs in the order given, except that each comes after those of them that it requires. */
export function inDependencyOrder(slugs: readonly string[], requirements: Requirements): string[] {
  const seen = new Set<string>();
  const ordered: string[] = [];
  function visit(slug: string): void {
    if (seen.has(slug) || !slugs.includes(slug)) return;
    seen.add(slug);
    requirements.get(slug)?.forEach(visit);
    ordered.push(slug);
  }
  slugs.forEach(visit);
  return ordered;
}

/** A path of requirements that leads from a plugin back to itself, such as `['a', 'b', 'a']`. */
export function cycleThrough(slug: string, requirements: Requirements): string[] | undefined {
  const seen = new Set<string>();
  function search(path: string[], from: string): string[] | undefined {
    for (const next of requirements.get(from) ?? []) {
      if (next === slug) return [...path, next];
      const found = seen.has(next) ? undefined : (seen.add(next), search([...path, next], next));
      if (found) return found;
    }
    return undefined;
  }
  return search([slug], slug);
}

export const dependentsOf = (slug: string, requirements: Requirements): string[] =>
  [...requirements].filter(([other, requires]) => other !== slug && requires.includes(slug)).map(([other]) => other);

/** Why a plugin cannot run beside those that are running, if it cannot. */
export function unmetRequirement(
  slug: string,
  requirements: Requirements,
  isRunning: (slug: string) => boolean,
): string | undefined {
  const cycle = cycleThrough(slug, requirements);
  if (cycle) return `its requirements form a cycle: ${cycle.join(' → ')}`;
  const unmet = (requirements.get(slug) ?? []).filter((required) => !isRunning(required));
  const reasons = unmet.map(
    (required) => `${required}, which is ${requirements.has(required) ? 'not active' : 'not installed'}`,
  );
  return reasons.length > 0 ? `it requires ${reasons.join(', and ')}` : undefined;
}
