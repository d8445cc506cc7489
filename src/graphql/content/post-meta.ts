import type { FieldMap } from '@pothos/core';
import { readPostMeta } from '../../content/read/post-relations.js';
import type { Post } from '../../db/rows.js';
import { removeAccents } from '../../formats/slug.js';
import type { SchemaKit } from '../builder.js';
import type { ObjectBuilder } from '../relay/mutation.js';

/** `_reading-time` gives `readingTime`. A key in another script has no such name, and is read with `metaValue`. */
function fieldNameOf(key: string): string {
  const words = removeAccents(key).match(/[A-Za-z0-9]+/g) ?? [];
  const name = words.map((word, index) => (index ? word.charAt(0).toUpperCase() + word.slice(1) : word)).join('');
  return /^\d/.test(name) ? `_${name}` : name;
}

/** `meta { price }` for the public keys, and `metaValue(key:)` and `metaValues(key:)` for any. */
export function metaFields({ builder, site }: SchemaKit): (t: ObjectBuilder<Post>) => FieldMap {
  // Where two keys give one name, the first has it.
  const keys = new Map(site.publicMetaKeys.map((key) => [fieldNameOf(key), key] as const).reverse());
  keys.delete('');
  const publicMeta =
    keys.size > 0 &&
    builder.objectRef<Post>('PublicMeta').implement({
      description: 'The meta of a post that the config makes public.',
      fields: (t) =>
        Object.fromEntries(
          [...keys].map(([name, key]) => [
            name,
            t.string({
              description: `The stored text of "${key}".`,
              resolve: async (post, _args, scope) => (await readPostMeta(scope, post, key))[0],
            }),
          ]),
        ),
    });

  return (t) => {
    const args = (): { key: ReturnType<typeof t.arg.string<true>> } => ({
      key: t.arg.string({
        required: true,
        description: 'A public key, or any key for a viewer who may edit the post.',
      }),
    });
    return {
      ...(publicMeta && {
        meta: t.field({ type: publicMeta, description: 'Its public meta.', resolve: (post) => post }),
      }),
      metaValue: t.string({
        description: 'The stored text of a meta key. Of several values, the oldest.',
        args: args(),
        resolve: async (post, { key }, scope) => (await readPostMeta(scope, post, key))[0],
      }),
      metaValues: t.stringList({
        description: 'Every stored text of a meta key, the oldest first.',
        args: args(),
        resolve: (post, { key }, scope) => readPostMeta(scope, post, key),
      }),
    };
  };
}
