import type { PluginSchemaBuilder } from '../../index.js';

/** A field's description, for text; or its type and its description. */
export type Fields = Readonly<Record<string, string | readonly [type: string | [string], description: string]>>;

/** Defines a type whose fields are the properties of a plain object. Returns its name, for use as a field's type. */
export function shape(builder: PluginSchemaBuilder, name: string, description: string, fields: Fields): 'JSON' {
  builder.objectRef<Record<string, unknown>>(name).implement({
    description,
    fields: (t) =>
      Object.fromEntries(
        Object.entries(fields).map(([field, given]) => {
          const [type, text] = typeof given === 'string' ? ['String', given] : given;
          return [field, t.expose(field, { type: type as 'JSON', description: text })];
        }),
      ),
  });
  // The compiler cannot know these names, so it is told of one that takes any value.
  return name as 'JSON';
}
