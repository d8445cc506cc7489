import { LRUCache } from 'lru-cache';
import { perApp, type Scope } from '../../store/scope.js';

const MAX_CHARACTERS = 6_000_000;
/** V8 hashes a longer text by its length alone, so an author could make such keys collide. */
const LONGEST_KEY = 16_000;

const resultsOf = perApp(
  () =>
    new LRUCache<string, string>({
      maxSize: MAX_CHARACTERS,
      sizeCalculation: (result, key) => key.length + result.length,
    }),
);

/** The result of a pure step. `inputs` must name the step and hold all that it depends on, so it is never stale. */
export function remember({ services }: Scope, inputs: readonly unknown[], step: () => string): string {
  const key = inputs.join('\0');
  if (key.length > LONGEST_KEY) return step();
  const results = resultsOf(services);
  let result = results.get(key);
  if (result === undefined) results.set(key, (result = step()));
  return result;
}
