export type MaybeAsync<Value> = Value | Promise<Value>;

/** Continues at once with a value that is already there, so that the common case of a hot path makes no promise. */
export function andThen<Value, Next>(
  value: MaybeAsync<Value>,
  next: (value: Value) => MaybeAsync<Next>,
): MaybeAsync<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}
