import type { FieldMap } from '@pothos/core';
import { pageOfList } from '../../content/read/page.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import type { SchemaKit } from '../builder.js';
import { connection } from '../relay/connection.js';
import { decodeGlobalId } from '../relay/global-id.js';
import type { ObjectBuilder } from '../relay/mutation.js';
import { isExposed } from '../type-names.js';
import { defineEnum } from './enums.js';
import { defineLabels } from './labels.js';
import { exposedTaxonomies, isLinkable } from './term-objects.js';

export const exposedPostTypes = (site: Site): PostType[] => [...site.postTypes.values()].filter(isExposed);

const nameOf = ({ name }: { name: string }): string => name;

const REST_BASES = new Map(
  Object.entries({ post: 'posts', page: 'pages', attachment: 'media', category: 'categories', post_tag: 'tags' }),
);

/** Flags that WordPress derives from whether a type or taxonomy is public, unless it is told otherwise. */
const flags = <Model>(
  t: ObjectBuilder<Model>,
  resolve: (model: Model) => boolean,
  described: Record<string, string>,
): FieldMap =>
  Object.fromEntries(
    Object.entries(described).map(([name, description]) => [name, t.boolean({ description, resolve })]),
  );

function defineContentType(kit: SchemaKit): void {
  const labels = defineLabels(kit);
  const connectedTaxonomies = connection(kit, {
    name: 'ContentTypeToTaxonomy',
    node: 'Taxonomy',
    description: 'The taxonomies that its posts can have terms of.',
    resolve: (type: PostType, { paging }, { site }) =>
      pageOfList(
        exposedTaxonomies(site).filter(({ postTypes }) => postTypes.includes(type.name)),
        paging,
        nameOf,
      ),
  });
  kit.builder.objectType('ContentType', {
    description: 'A post type.',
    interfaces: ['Node', 'UniformResourceIdentifiable'],
    fields: (t) => ({
      name: t.exposeString('name', { description: 'Its name in code, such as "post".' }),
      label: t.exposeString('label', { description: 'Its name for people.' }),
      labels: t.field({ type: labels, description: 'Its other names for people.', resolve: (type) => type }),
      description: t.string({ description: 'What the config says of it.', resolve: (type) => type.description ?? '' }),
      graphqlSingleName: t.string({
        description: 'The field that gives one post.',
        resolve: (type) => type.graphql?.single,
      }),
      graphqlPluralName: t.string({
        description: 'The field that lists its posts.',
        resolve: (type) => type.graphql?.plural,
      }),
      hierarchical: t.exposeBoolean('hierarchical', { description: 'Whether its posts can have parents.' }),
      hasArchive: t.boolean({
        description: 'Whether it has an archive of its own.',
        resolve: (type) => type.hasArchive !== false,
      }),
      excludeFromSearch: t.exposeBoolean('excludeFromSearch', { description: 'Whether searches leave it out.' }),
      public: t.exposeBoolean('public', { description: 'Whether anyone may read its published posts.' }),
      publiclyQueryable: t.boolean({
        description: 'Whether an address can ask for it by name.',
        resolve: (type) => type.public && type.name !== 'page',
      }),
      showInGraphql: t.boolean({ description: 'Whether it has a type in this schema.', resolve: isExposed }),
      showInNavMenus: t.boolean({
        description: 'Whether menu items can lead to its posts.',
        resolve: (type) => type.public && type.name !== 'attachment',
      }),
      restBase: t.string({
        description: 'Its name in REST routes.',
        resolve: ({ name }) => REST_BASES.get(name) ?? name,
      }),
      ...flags(t, (type: PostType) => type.public, {
        showUi: 'Whether an admin screen should offer it.',
        showInMenu: 'Whether an admin menu should list it.',
        showInAdminBar: 'Whether a toolbar should offer to add one.',
        showInRest: 'Whether it is fit for a public REST API.',
      }),
      canExport: t.boolean({ description: 'True: an export holds posts of every type.', resolve: () => true }),
      deleteWithUser: t.boolean({
        description: 'Whether its posts go with their author, unless they are given to someone else.',
        resolve: (type) => type.supports.includes('author'),
      }),
      isRestricted: t.boolean({ description: 'False: a post type has no private fields.', resolve: () => false }),
      connectedTaxonomies: connectedTaxonomies(t),
    }),
  });
}

function defineTaxonomy(kit: SchemaKit): void {
  const connectedContentTypes = connection(kit, {
    name: 'TaxonomyToContentType',
    node: 'ContentType',
    description: 'The post types that can have its terms.',
    resolve: ({ postTypes }: Taxonomy, { paging }, { site }) =>
      pageOfList(
        exposedPostTypes(site).filter(({ name }) => postTypes.includes(name)),
        paging,
        nameOf,
      ),
  });
  kit.builder.objectType('Taxonomy', {
    description: 'A way to group posts, such as categories or tags.',
    interfaces: ['Node'],
    fields: (t) => ({
      name: t.exposeString('name', { description: 'Its name in code, such as "post_tag".' }),
      label: t.exposeString('label', { description: 'Its name for people.' }),
      description: t.string({
        description: 'What the config says of it.',
        resolve: (taxonomy) => taxonomy.description ?? '',
      }),
      graphqlSingleName: t.string({
        description: 'The field that gives one term.',
        resolve: ({ graphql }) => graphql?.single,
      }),
      graphqlPluralName: t.string({
        description: 'The field that lists its terms.',
        resolve: ({ graphql }) => graphql?.plural,
      }),
      hierarchical: t.exposeBoolean('hierarchical', { description: 'Whether its terms can have parents.' }),
      public: t.exposeBoolean('public', { description: 'Whether its terms have archives.' }),
      showInGraphql: t.boolean({ description: 'Whether it has a type in this schema.', resolve: isExposed }),
      ...flags(t, isLinkable, {
        showInNavMenus: 'Whether menu items can lead to its terms.',
        showUi: 'Whether an admin screen should offer it.',
        showInMenu: 'Whether an admin menu should list it.',
        showInQuickEdit: 'Whether a bulk editor should offer it.',
        showCloud: 'Whether a tag cloud should offer it.',
        showInRest: 'Whether it is fit for a public REST API.',
      }),
      restBase: t.string({
        description: 'Its name in REST routes.',
        resolve: ({ name }) => REST_BASES.get(name) ?? name,
      }),
      isRestricted: t.boolean({ description: 'False: a taxonomy has no private fields.', resolve: () => false }),
      connectedContentTypes: connectedContentTypes(t),
    }),
  });
}

const MODELS = [
  { type: 'ContentType', single: 'contentType', plural: 'contentTypes', kind: 'post_type', list: exposedPostTypes },
  { type: 'Taxonomy', single: 'taxonomy', plural: 'taxonomies', kind: 'taxonomy', list: exposedTaxonomies },
] as const;

/** The post types and taxonomies themselves. */
export function defineContentModel(kit: SchemaKit): void {
  defineContentType(kit);
  defineTaxonomy(kit);
  for (const { type, single, plural, kind, list } of MODELS) {
    const idType = defineEnum(kit, `${type}IdTypeEnum`, `How a ${type} is named.`, {
      ID: ['id', 'By its global ID.'],
      NAME: ['name', 'By its name in code.'],
    });
    const all = connection(kit, {
      name: `RootQueryTo${type}`,
      node: type,
      description: `Every ${type} in this schema.`,
      resolve: (_root: unknown, { paging }, { site }) => pageOfList<PostType | Taxonomy>(list(site), paging, nameOf),
    });
    kit.builder.queryFields((t) => ({
      [plural]: all(t),
      [single]: t.field({
        type,
        description: `One ${type}.`,
        args: {
          id: t.arg.id({ required: true, description: 'What names it.' }),
          idType: t.arg({ type: idType, description: 'What `id` is. A global ID by default.' }),
        },
        resolve: (_root, { id, idType: by }, { site }) => {
          const decoded = by === 'name' ? { kind, key: id } : decodeGlobalId(id);
          return decoded?.kind === kind ? list(site).find(({ name }) => name === decoded.key) : null;
        },
      }),
    }));
  }
}
