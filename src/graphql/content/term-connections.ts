import type { FieldMap } from '@pothos/core';
import { termAncestors } from '../../content/read/ancestors.js';
import { pageOfList } from '../../content/read/page.js';
import { originalOf } from '../../content/read/revisions.js';
import { listPostTerms, listTerms, type TermFilter } from '../../content/read/term-pages.js';
import { loadVisibleTerm } from '../../content/read/visible-terms.js';
import type { Post, Term } from '../../db/rows.js';
import type { PostType } from '../../site/post-types.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import type { SchemaKit } from '../builder.js';
import { connection, oneToOne, type FieldMaker } from '../relay/connection.js';
import { lowerFirst, pluralField, termTypeName, type Exposed } from '../type-names.js';
import { taxonomyEnum } from './enums.js';
import { inputFields } from './input-fields.js';
import { exposedTaxonomies } from './term-objects.js';
import { termFilterOf, termWhereFields } from './term-where.js';

interface TermConnectionSpec<Parent> {
  readonly name: string;
  readonly description: string;
  /** What ties the terms to the parent. */
  readonly within?: (parent: Parent) => Partial<TermFilter>;
}

function termConnection<Parent>(
  kit: SchemaKit,
  taxonomy: Exposed<Taxonomy>,
  spec: TermConnectionSpec<Parent>,
): FieldMaker {
  return connection(kit, {
    ...spec,
    node: termTypeName(taxonomy),
    where: (t) => termWhereFields(kit, t),
    resolve(parent: Parent, { paging, where }, scope) {
      const [taxonomies, within] = [[taxonomy.name], spec.within?.(parent)];
      if (within?.postId !== undefined && Object.keys(where).length === 0)
        return listPostTerms(scope, within.postId, taxonomies, paging);
      return listTerms(scope, { ...termFilterOf(where), taxonomies, ...within }, paging);
    },
  });
}

function mixedConnection<Parent>(
  kit: SchemaKit,
  all: readonly Taxonomy[],
  spec: TermConnectionSpec<Parent>,
): FieldMaker {
  const names = all.map(({ name }) => name);
  return connection(kit, {
    ...spec,
    node: 'TermNode',
    where: (t) => ({
      ...termWhereFields(kit, t),
      taxonomies: inputFields(t).someOf(taxonomyEnum(kit), 'Only terms of these taxonomies.'),
    }),
    resolve(parent: Parent, { paging, where }, scope) {
      const taxonomies = where.taxonomies?.length ? where.taxonomies : names;
      return listTerms(scope, { ...termFilterOf(where), taxonomies, ...spec.within?.(parent) }, paging);
    },
  });
}

/** A post type's field for each of its taxonomies, and `terms` for all of them. `owner` starts the types' names. */
export function termFieldsOf(kit: SchemaKit, type: PostType, owner: string): (t: unknown) => FieldMap {
  const taxonomies = exposedTaxonomies(kit.site).filter(({ postTypes }) => postTypes.includes(type.name));
  const within = (post: Post): Partial<TermFilter> => ({ postId: originalOf(post).id });
  const fields = taxonomies.map((taxonomy): [string, FieldMaker] => {
    const spec = {
      name: `${owner}To${termTypeName(taxonomy)}`,
      description: `Its terms of "${taxonomy.name}".`,
      within,
    };
    return [lowerFirst(taxonomy.graphql.plural), termConnection(kit, taxonomy, spec)];
  });
  if (taxonomies.length > 0) {
    const spec = { name: `${owner}ToTermNode`, description: 'Its terms of every taxonomy.', within };
    fields.push(['terms', mixedConnection(kit, taxonomies, spec)]);
  }
  return (t) => Object.fromEntries(fields.map(([name, field]) => [name, field(t)]));
}

function defineTermHierarchy(kit: SchemaKit, taxonomy: Exposed<Taxonomy>): void {
  const node = termTypeName(taxonomy);
  const parent = oneToOne(kit, {
    name: `${node}ToParent${node}`,
    node,
    description: 'Its parent.',
    resolve: (term: Term, scope) => (term.parentId ? loadVisibleTerm(scope, term.parentId) : null),
  });
  const children = termConnection(kit, taxonomy, {
    name: `${node}To${node}`,
    description: 'The terms directly below it.',
    within: (term: Term) => ({ parent: term.id }),
  });
  const ancestors = connection(kit, {
    name: `${node}ToAncestors${node}`,
    node,
    description: 'The terms above it, the nearest first. Null at the top.',
    async resolve(term: Term, { paging }, scope) {
      const above = await termAncestors(scope, term);
      return above.length > 0 ? pageOfList(above, paging, ({ id }) => id) : null;
    },
  });
  kit.builder.objectFields(node, (t) => ({ parent: parent(t), children: children(t), ancestors: ancestors(t) }));
}

export function defineTermConnections(kit: SchemaKit): void {
  const { builder, site } = kit;
  for (const taxonomy of exposedTaxonomies(site)) {
    const node = termTypeName(taxonomy);
    const all = { name: `RootQueryTo${node}`, description: `Terms of the taxonomy "${taxonomy.name}".` };
    builder.queryField(pluralField(taxonomy.graphql), termConnection(kit, taxonomy, all));
    const toTaxonomy = oneToOne(kit, {
      name: `${node}ToTaxonomy`,
      node: 'Taxonomy',
      description: 'Its taxonomy.',
      resolve: (term: Term, scope) => scope.site.taxonomies.get(term.taxonomy),
    });
    builder.objectField(node, 'taxonomy', toTaxonomy);
    if (taxonomy.hierarchical) defineTermHierarchy(kit, taxonomy);
  }

  const terms = { name: 'RootQueryToTermNode', description: 'Terms of any taxonomy.' };
  builder.queryField('terms', mixedConnection(kit, exposedTaxonomies(site), terms));
  const connectedTerms = connection(kit, {
    name: 'TaxonomyToTermNode',
    node: 'TermNode',
    description: 'Its terms.',
    resolve: ({ name }: Taxonomy, { paging }, scope) => listTerms(scope, { taxonomies: [name] }, paging),
  });
  builder.objectField('Taxonomy', 'connectedTerms', connectedTerms);
}
