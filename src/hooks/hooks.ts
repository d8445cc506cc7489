import type { Actions, Filters } from './catalogue.js';

type Arguments<Hook> = Hook extends readonly unknown[] ? Hook : never;
type Value<Hook> = Arguments<Hook>[0];

export type ActionListener<Name extends keyof Actions, Context> = (
  ...args: [...Arguments<Actions[Name]>, context: Context]
) => unknown;

export type FilterListener<Name extends keyof Filters, Context> = (
  ...args: [...Arguments<Filters[Name]>, context: Context]
) => Value<Filters[Name]> | Promise<Value<Filters[Name]>>;

/** Listeners by hook. They run one after another, lower priorities first, and get the caller's context last. */
export interface Hooks<Context> {
  has(name: keyof Actions | keyof Filters): boolean;
  /** Returns the function that removes the listener. */
  addAction<Name extends keyof Actions>(
    name: Name,
    listener: ActionListener<Name, Context>,
    priority?: number,
  ): () => void;
  /** Returns the function that removes the listener. */
  addFilter<Name extends keyof Filters>(
    name: Name,
    listener: FilterListener<Name, Context>,
    priority?: number,
  ): () => void;
  doAction<Name extends keyof Actions>(
    context: Context,
    name: Name,
    ...args: Arguments<Actions[Name]>
  ): void | Promise<void>;
  applyFilters<Name extends keyof Filters>(
    context: Context,
    name: Name,
    ...args: Arguments<Filters[Name]>
  ): Value<Filters[Name]> | Promise<Value<Filters[Name]>>;
}

type Listener = (...args: unknown[]) => unknown;

export function createHooks<Context>(): Hooks<Context> {
  // A list is replaced and never changed, so a listener may add or remove others while its hook runs.
  const lists = new Map<string, readonly { listener: Listener; priority: number }[]>();

  function add(name: string, listener: Listener, priority = 10): () => void {
    const entry = { listener, priority };
    lists.set(
      name,
      [...(lists.get(name) ?? []), entry].sort((a, b) => a.priority - b.priority),
    );
    return () => {
      const rest = lists.get(name)?.filter((other) => other !== entry) ?? [];
      if (rest.length > 0) lists.set(name, rest);
      else lists.delete(name);
    };
  }

  async function act(context: Context, name: string, args: unknown[]): Promise<void> {
    for (const { listener } of lists.get(name) ?? []) await listener(...args, context);
  }

  async function filter(context: Context, name: string, [value, ...rest]: unknown[]): Promise<unknown> {
    for (const { listener } of lists.get(name) ?? []) value = await listener(value, ...rest, context);
    return value;
  }

  // With no listener a hook costs one map look-up, and makes no promise.
  return {
    has: (name: string) => lists.has(name),
    addAction: add,
    addFilter: add,
    doAction: (context: Context, name: string, ...args: unknown[]) =>
      lists.has(name) ? act(context, name, args) : undefined,
    applyFilters: (context: Context, name: string, ...args: unknown[]) =>
      lists.has(name) ? filter(context, name, args) : args[0],
  } as unknown as Hooks<Context>;
}
