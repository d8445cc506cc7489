import { decodePath } from '../../content/links/routes.js';
import { termName } from '../../content/read/visible-terms.js';
import type { Site } from '../../site/site.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import type { SchemaKit } from '../builder.js';
import { isExposed, lowerFirst, termTypeName, type Exposed } from '../type-names.js';
import { typeNameOf } from './node-kinds.js';
import { linkOf } from './node.js';

export const exposedTaxonomies = (site: Site): Exposed<Taxonomy>[] => [...site.taxonomies.values()].filter(isExposed);

export const isLinkable = ({ name, public: isPublic }: Taxonomy): boolean => isPublic && name !== 'post_format';

const TERM = ['Node', 'UniformResourceIdentifiable', 'DatabaseIdentifier', 'TermNode'] as const;

export function defineTermObjects({ builder, site }: SchemaKit): void {
  builder.interfaceType('TermNode', {
    description: 'A term of any taxonomy.',
    interfaces: ['Node', 'UniformResourceIdentifiable'],
    resolveType: typeNameOf,
    fields: (t) => ({
      databaseId: t.exposeInt('id', { nullable: false, description: 'The ID that WordPress gave it.' }),
      name: t.string({ description: 'Its name, as plain text.', resolve: (term) => termName(term) || null }),
      slug: t.string({ description: 'Its name in addresses.', resolve: (term) => decodePath(term.slug) || null }),
      description: t.string({
        description: 'What it is about, as HTML.',
        resolve: (term) => term.description || null,
      }),
      count: t.int({
        description: 'How many published posts have it. Null stands for 0.',
        resolve: (term) => term.count || null,
      }),
      link: t.string({
        description: 'The full address of its archive.',
        resolve: (term, _args, scope) => linkOf(term, scope),
      }),
      taxonomyName: t.exposeString('taxonomy', { description: 'The name of its taxonomy.' }),
      termTaxonomyId: t.exposeInt('termTaxonomyId', {
        description: 'The ID of its row in `term_taxonomy` in WordPress.',
      }),
      termGroupId: t.int({ description: 'The group of its synonyms.', resolve: (term) => term.termGroup || null }),
      isRestricted: t.boolean({ description: 'False: a term has no private fields.', resolve: () => false }),
    }),
  });
  builder.interfaceType('HierarchicalTermNode', {
    description: 'A term that can have a parent.',
    interfaces: [...TERM, 'HierarchicalNode'],
    resolveType: typeNameOf,
  });

  for (const taxonomy of exposedTaxonomies(site)) {
    builder.objectType(termTypeName(taxonomy), {
      description: `A term of the taxonomy "${taxonomy.name}".`,
      interfaces: [
        ...TERM,
        ...(taxonomy.hierarchical ? (['HierarchicalNode', 'HierarchicalTermNode'] as const) : []),
        ...(isLinkable(taxonomy) ? (['MenuItemLinkable'] as const) : []),
      ] as 'TermNode'[],
      fields: (t) => ({
        [`${lowerFirst(taxonomy.graphql.single)}Id`]: t.exposeInt('id', {
          description: 'The ID that WordPress gave it.',
          deprecationReason: 'Use `databaseId`.',
        }),
      }),
    });
  }
  builder.objectType('UndeclaredTerm', {
    description: 'A term of a taxonomy that has no object type of its own.',
    interfaces: [...TERM],
  });
}
