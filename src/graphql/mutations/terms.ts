import type { FieldMap, InputFieldMap } from '@pothos/core';
import { deleteTerm } from '../../content/write/delete-term.js';
import { createTerm, updateTerm, type TermInput } from '../../content/write/save-term.js';
import type { Term } from '../../db/rows.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import type { SchemaKit } from '../builder.js';
import { categoryDisplayEnum } from '../content/enums.js';
import { globalId, parseId } from '../relay/global-id.js';
import { defineMutation, type InputBuilder, type ObjectBuilder } from '../relay/mutation.js';
import { withoutNulls } from '../relay/nulls.js';
import { lowerFirst, termTypeName, type Exposed } from '../type-names.js';
import { metaChanges, metaField, type MetaEntry } from './meta-input.js';
import { optionalId } from './optional-id.js';

interface TermArguments {
  name?: string | null;
  parentId?: string | null;
  parentDatabaseId?: number | null;
  imageId?: string | null;
  meta?: MetaEntry[] | null;
}

const toTermInput = (args: TermArguments): TermInput => ({
  ...withoutNulls({ ...args, meta: undefined }),
  parentId: optionalId(args.parentDatabaseId ?? args.parentId, 'term'),
  imageId: optionalId(args.imageId, 'post'),
  meta: metaChanges(args.meta),
});

export function defineTermMutations(kit: SchemaKit, taxonomy: Exposed<Taxonomy>): void {
  const name = termTypeName(taxonomy);
  const noun = lowerFirst(name);
  const idField = { required: true, description: "The term's global or database ID." } as const;
  const payload = (t: ObjectBuilder<{ term: Term }>): FieldMap => ({
    [noun]: t.field({ type: name, description: 'The term.', resolve: ({ term }) => term }),
  });

  defineMutation(kit, `create${name}`, {
    description: `Creates a term in ${taxonomy.label}.`,
    input: (t) => ({ ...termFields(kit, t, taxonomy), name: t.string({ required: true, description: 'The name.' }) }),
    resolve: async (args, context) => ({ term: await createTerm(context, taxonomy.name, toTermInput(args)) }),
    payload,
  });

  defineMutation(kit, `update${name}`, {
    description: `Changes the given fields of a term in ${taxonomy.label}.`,
    input: (t) => ({
      ...termFields(kit, t, taxonomy),
      id: t.id(idField),
      name: t.string({ description: 'The name.' }),
    }),
    resolve: async ({ id, ...args }, context) => ({
      term: await updateTerm(context, taxonomy.name, parseId(id, 'term'), toTermInput(args)),
    }),
    payload,
  });

  defineMutation(kit, `delete${name}`, {
    description: `Deletes a term from ${taxonomy.label}. Its posts stay.`,
    input: (t) => ({ id: t.id(idField) }),
    resolve: async ({ id }, context) => ({ term: await deleteTerm(context, taxonomy.name, parseId(id, 'term')) }),
    payload: (t) => ({
      ...payload(t),
      deletedId: t.id({ description: 'The global ID that it had.', resolve: ({ term }) => globalId('term', term.id) }),
    }),
  });
}

function termFields(kit: SchemaKit, t: InputBuilder, taxonomy: Taxonomy): InputFieldMap {
  return {
    aliasOf: t.string({ description: 'The slug of a term to share a term group with.' }),
    description: t.string({ description: 'The description.' }),
    slug: t.string({ description: 'The name in its address. By default it is made from the name.' }),
    ...metaField(kit, t),
    ...(taxonomy.hierarchical && {
      parentId: t.id({ description: 'The parent, or null for the top level.' }),
      parentDatabaseId: t.int({ description: 'The parent by its database ID, or 0 for the top level.' }),
    }),
    ...(taxonomy.name === 'product_cat' && {
      display: t.field({ type: categoryDisplayEnum(kit), description: 'What its archive lists.' }),
      imageId: t.id({ description: 'An image in the library, or null for none.' }),
      menuOrder: t.int({ description: 'The place among its siblings.' }),
    }),
  };
}
