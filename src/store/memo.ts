import { LRUCache } from 'lru-cache';
import { perApp, type Services } from './scope.js';

type Input = string | number | boolean | undefined;

/** The result of `work`, which may depend on `inputs` alone. `id` is the row that they come from. */
export type Memo<Result> = (services: Services, id: number, inputs: readonly Input[], work: () => Result) => Result;

const ENTRY_CHARACTERS = 200;

/**
 * Remembers a pure step's last result for each row, with what it was made from. That is compared at every use, so no
 * entry can be out of date, and comparing a long text is much quicker than hashing it for a key.
 */
export function defineMemo<Result>(mostCharacters: number): Memo<Result> {
  const entriesOf = perApp(
    () =>
      new LRUCache<number, { inputs: readonly Input[]; result: Result }>({
        maxSize: mostCharacters,
        sizeCalculation: ({ inputs, result }) =>
          [...inputs, result].reduce<number>(
            (size, part) => size + (typeof part === 'string' ? part.length : 0),
            ENTRY_CHARACTERS,
          ),
      }),
  );
  return (services, id, inputs, work) => {
    const entries = entriesOf(services);
    const known = entries.get(id);
    if (known?.inputs.every((input, index) => input === inputs[index])) return known.result;
    const result = work();
    entries.set(id, { inputs, result });
    return result;
  };
}
