import type { TermFilter, TermOrder } from '../../content/read/term-pages.js';
import { perSchema, type SchemaKit } from '../builder.js';
import { parseIds } from '../relay/global-id.js';
import type { InputBuilder } from '../relay/mutation.js';
import { defineEnum, orderEnum } from './enums.js';
import { inputFields, type FieldsOf } from './input-fields.js';

export interface TermWhere {
  include?: string[];
  exclude?: string[];
  excludeTree?: string[];
  objectIds?: string[];
  termTaxonomyId?: string[];
  termTaxonomId?: string[];
  name?: string[];
  slug?: string[];
  nameLike?: string;
  descriptionLike?: string;
  search?: string;
  parent?: number;
  childOf?: number;
  childless?: boolean;
  hideEmpty?: boolean;
  hierarchical?: boolean;
  padCounts?: boolean;
  orderby?: TermOrder;
  order?: 'ASC' | 'DESC';
  cacheDomain?: string;
  updateTermMetaCache?: boolean;
}

const orderbyEnum = perSchema((kit) =>
  defineEnum<TermOrder>(kit, 'TermObjectsConnectionOrderbyEnum', 'What terms can be ordered by.', {
    NAME: ['name', 'The name.'],
    SLUG: ['slug', 'The slug.'],
    DESCRIPTION: ['description', 'The description.'],
    COUNT: ['count', 'The number of published posts.'],
    TERM_GROUP: ['term_group', 'The group of synonyms.'],
    TERM_ID: ['term_id', 'The ID.'],
    TERM_ORDER: ['term_order', "The order of a post's terms. Elsewhere, the ID."],
  }),
);

export function termWhereFields(kit: SchemaKit, t: InputBuilder): FieldsOf<TermWhere> {
  const { ids, int, text, texts, flag, oneOf } = inputFields(t);
  return {
    include: ids('Only these terms.'),
    exclude: ids('Not these terms. Ignored beside `include`.'),
    excludeTree: ids('Not these terms, nor any below them. Ignored beside `include`.'),
    objectIds: ids('Only the terms of these posts.'),
    termTaxonomyId: ids('Only terms with one of these values of `termTaxonomyId`.'),
    termTaxonomId: ids('An old spelling of `termTaxonomyId`.'),
    name: texts('Only terms with one of these names.'),
    slug: texts('Only terms with one of these slugs.'),
    nameLike: text('Only terms whose name holds this text.'),
    descriptionLike: text('Only terms whose description holds this text.'),
    search: text('Only terms whose name or slug holds this text.'),
    parent: int('Only the children of the term with this database ID, or the top level for 0.'),
    childOf: int('Only the terms below the one with this database ID, in the order of the tree.'),
    childless: flag('Only terms without children.'),
    hideEmpty: flag('Only terms that have published posts.'),
    hierarchical: flag('Whether `hideEmpty` keeps a term that has posts below it. True by default.'),
    padCounts: flag('Whether `count` includes the posts of the terms below.'),
    orderby: oneOf(orderbyEnum(kit), 'What to order by. NAME by default.'),
    order: oneOf(orderEnum(kit), 'The direction. ASC by default.'),
    cacheDomain: text("Without effect: it tunes WordPress's cache."),
    updateTermMetaCache: flag("Without effect: it tunes WordPress's cache."),
  };
}

export function termFilterOf(where: TermWhere): Omit<TermFilter, 'taxonomies'> {
  const { nameLike, descriptionLike, search, parent, childOf, childless, hideEmpty, hierarchical, padCounts, orderby } =
    where;
  return {
    nameLike,
    descriptionLike,
    search,
    parent,
    childOf,
    childless,
    hideEmpty,
    hierarchical,
    padCounts,
    orderby,
    include: parseIds(where.include, 'term'),
    exclude: parseIds(where.exclude, 'term'),
    excludeTree: parseIds(where.excludeTree, 'term'),
    objectIds: parseIds(where.objectIds, 'post'),
    termTaxonomyIds: parseIds(where.termTaxonomyId ?? where.termTaxonomId, 'term'),
    names: where.name,
    slugs: where.slug,
    descending: where.order && where.order === 'DESC',
  };
}
