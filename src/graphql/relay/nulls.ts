/** `required` for an input list as WPGraphQL has them: `[ID]`. A variable of that type would not fit `[ID!]`. */
export const OPTIONAL_ITEMS = { list: false, items: false } as const;

/** `nullable` for an output list as WPGraphQL has them: `[String]`. */
export const NULLABLE_ITEMS = { list: true, items: true } as const;

export type WithoutNulls<Value> = Value extends readonly (infer Item)[]
  ? WithoutNulls<NonNullable<Item>>[]
  : Value extends object
    ? { [Key in keyof Value]: WithoutNulls<Exclude<Value[Key], null>> }
    : Value;

/** An input with its null fields and null list items left out, at any depth: for filters, null means "not given". */
export function withoutNulls<Value>(value: Value): WithoutNulls<Value> {
  if (typeof value !== 'object' || value === null) return value as WithoutNulls<Value>;
  if (Array.isArray(value))
    return (value as unknown[]).filter((item) => item != null).map(withoutNulls) as WithoutNulls<Value>;
  const stripped = Object.fromEntries(
    Object.entries(value)
      .filter(([, item]) => item != null)
      .map(([key, item]) => [key, withoutNulls(item)]),
  );
  return stripped as WithoutNulls<Value>;
}
