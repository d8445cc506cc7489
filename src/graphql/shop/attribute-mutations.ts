import type { FieldMap, InputFieldMap } from '@pothos/core';
import { deleteTerm } from '../../content/write/delete-term.js';
import { createTerm, updateTerm, type TermInput } from '../../content/write/save-term.js';
import type { ProductAttribute, Term } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { integerIn } from '../../shop/stored-values.js';
import {
  attributeWithId,
  createAttribute,
  deleteAttribute,
  updateAttribute,
  type ShopAttributeInput,
} from '../../shop/write/save-attribute.js';
import { loadMeta } from '../../store/meta.js';
import type { Context, SchemaKit } from '../builder.js';
import { defineMutation, type InputBuilder, type ObjectBuilder } from '../relay/mutation.js';
import { withoutNulls } from '../relay/nulls.js';

const ATTRIBUTE_ID = { required: true, description: "The attribute's `attributeId`." } as const;

function numberOf(id: string): number {
  if (!/^\d{1,15}$/.test(id)) throw badInput(`"${id}" is not the ID of an attribute. Give its attributeId.`);
  return Number(id);
}

export function defineAttributeMutations(kit: SchemaKit): void {
  const type = kit.builder.objectRef<ProductAttribute>('ProductAttributeObject').implement({
    description: "The settings of one of the shop's attributes.",
    fields: (t) => ({
      id: t.exposeID('id', { description: 'Its `attributeId`.' }),
      name: t.exposeString('name', { description: 'Its slug. Its taxonomy is this after "pa_".' }),
      label: t.exposeString('label', { description: 'The name that customers see.' }),
      type: t.exposeString('type', { description: 'How a front end should offer it, such as "select".' }),
      orderBy: t.exposeString('orderBy', { description: 'How its terms are ordered.' }),
      hasArchives: t.exposeBoolean('public', { description: 'Whether its terms have addresses.' }),
    }),
  });
  const payload = (t: ObjectBuilder<{ attribute: ProductAttribute }>): FieldMap => ({
    attribute: t.expose('attribute', { type, description: 'The attribute.' }),
  });
  const fields = (t: InputBuilder): InputFieldMap => ({
    name: t.string({ required: true, description: 'The name that customers see.' }),
    slug: t.string({ description: 'Made from the name by default. It cannot change later.' }),
    type: t.string({ description: 'How a front end should offer it. "select" by default.' }),
    orderBy: t.string({ description: 'How its terms are ordered: "menu_order", "name", "name_num" or "id".' }),
    hasArchives: t.boolean({ description: 'Whether its terms have addresses.' }),
  });
  const inputOf = (input: object): ShopAttributeInput => withoutNulls(input as ShopAttributeInput);

  defineMutation(kit, 'createProductAttribute', {
    description: 'Adds an attribute for the whole shop. The schema gains its type.',
    input: fields,
    resolve: async (input, scope) => ({ attribute: await createAttribute(scope, inputOf(input)) }),
    payload,
  });
  defineMutation(kit, 'updateProductAttribute', {
    description: "Changes one of the shop's attributes.",
    input: (t) => ({ ...fields(t), id: t.id(ATTRIBUTE_ID) }),
    resolve: async (input, scope) => ({ attribute: await updateAttribute(scope, numberOf(input.id), inputOf(input)) }),
    payload,
  });
  defineMutation(kit, 'deleteProductAttribute', {
    description: "Deletes one of the shop's attributes with its terms, for good.",
    input: (t) => ({ id: t.id(ATTRIBUTE_ID) }),
    resolve: async ({ id }, scope) => ({ attribute: await deleteAttribute(scope, numberOf(id)) }),
    payload,
  });
}

export function defineAttributeTermMutations(kit: SchemaKit): void {
  const type = kit.builder.objectRef<Term>('ProductAttributeTermObject').implement({
    description: "One option of one of the shop's attributes.",
    fields: (t) => ({
      id: t.exposeInt('id', { description: 'Its database ID.' }),
      name: t.exposeString('name', { description: 'Its name.' }),
      slug: t.exposeString('slug', { description: 'Its slug.' }),
      description: t.exposeString('description', { description: 'Its description.' }),
      count: t.exposeInt('count', { description: 'How many published products have it.' }),
      menuOrder: t.int({
        description: 'Its place among the options, lowest first.',
        resolve: async ({ id }, _args, scope) => integerIn(await loadMeta(scope, 'term', id), 'order') ?? 0,
      }),
    }),
  });
  const payload = (t: ObjectBuilder<{ term: Term }>): FieldMap => ({
    term: t.expose('term', { type, description: 'The option.' }),
  });
  const fields = (t: InputBuilder, { isNew }: { isNew: boolean }): InputFieldMap => ({
    name: t.string({ required: isNew, description: 'Its name.' }),
    slug: t.string({ description: 'Its slug.' }),
    description: t.string({ description: 'Its description.' }),
    menuOrder: t.int({ description: 'Its place among the options, lowest first.' }),
  });
  const termId = { required: true, description: "The option's database ID." } as const;
  const taxonomyOf = ({ site }: Context, id: number): string => `pa_${attributeWithId(site, id).name}`;
  const inputOf = (input: object): TermInput => withoutNulls(input);

  defineMutation(kit, 'createProductAttributeTerm', {
    description: 'Adds an option to an attribute.',
    input: (t) => ({ ...fields(t, { isNew: true }), attributeId: t.int(ATTRIBUTE_ID) }),
    resolve: async (input, scope) => ({
      term: await createTerm(scope, taxonomyOf(scope, input.attributeId), inputOf(input)),
    }),
    payload,
  });
  defineMutation(kit, 'updateProductAttributeTerm', {
    description: 'Changes an option of an attribute.',
    input: (t) => ({ ...fields(t, { isNew: false }), attributeId: t.int(ATTRIBUTE_ID), id: t.int(termId) }),
    resolve: async (input, scope) => ({
      term: await updateTerm(scope, taxonomyOf(scope, input.attributeId), input.id, inputOf(input)),
    }),
    payload,
  });
  defineMutation(kit, 'deleteProductAttributeTerm', {
    description: 'Deletes an option of an attribute, for good.',
    input: (t) => ({ attributeId: t.int(ATTRIBUTE_ID), id: t.int(termId) }),
    resolve: async ({ attributeId, id }, scope) => ({
      term: await deleteTerm(scope, taxonomyOf(scope, attributeId), id),
    }),
    payload,
  });
}
