import type { InputFieldMap } from '@pothos/core';
import type { MetaChange } from '../../content/write/save-meta.js';
import { badInput } from '../../errors.js';
import type { PhpValue } from '../../formats/php.js';
import { perSchema, type SchemaKit } from '../builder.js';
import type { InputBuilder } from '../relay/mutation.js';

export interface MetaEntry {
  key: string;
  value?: string | null;
  json?: unknown;
}

export const metaInput = perSchema(({ builder }) =>
  builder.inputType('MetaInput', {
    description: 'A value for a meta key. With neither `value` nor `json`, the key is removed.',
    fields: (t) => ({
      key: t.string({ required: true, description: 'The key. Repeat it to give it several values.' }),
      value: t.string({ description: 'The value as text.' }),
      json: t.field({ type: 'JSON', description: 'The value as a list or an object, stored as a PHP array.' }),
    }),
  }),
);

export const metaField = (kit: SchemaKit, t: InputBuilder): InputFieldMap => ({
  meta: t.field({ type: [metaInput(kit)], description: 'Meta to set. Keys that are not named keep their values.' }),
});

export const metaChanges = (entries: readonly MetaEntry[] | null | undefined): MetaChange[] | undefined =>
  entries?.map(({ key, value, json }) => {
    if (value != null && json != null) throw badInput(`Give the meta key "${key}" a value or json, not both.`);
    // An object in a query's text has no prototype, which the PHP serializer needs.
    return { key, value: value ?? (JSON.parse(JSON.stringify(json ?? null)) as PhpValue) };
  });
