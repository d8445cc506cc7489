import type { InputFieldMap } from '@pothos/core';
import type { MaybeAsync } from '../../content/read/maybe-async.js';
import { emptyPage, type Page } from '../../content/read/page.js';
import { listPosts } from '../../content/read/post-pages.js';
import type { Post } from '../../db/rows.js';
import { numberIn, type Condition, type SortKey } from '../../query/tree.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import type { Context, SchemaKit } from '../builder.js';
import { connection, type FieldMaker } from '../relay/connection.js';
import type { InputBuilder } from '../relay/mutation.js';
import { isExposed, postTypeName } from '../type-names.js';
import { contentTypeEnum, type Enum } from './enums.js';
import { inputFields } from './input-fields.js';
import { postQueryOf } from './post-filter.js';
import {
  authorWhereFields,
  categoryWhereFields,
  postWhereFields,
  tagWhereFields,
  type PostWhere,
} from './post-where.js';

export interface PostConnectionSpec<Parent> {
  readonly name: string;
  readonly description: string;
  readonly deprecationReason?: string;
  /** The type of the nodes. Without one they are `ContentNode`s, and `where` has `contentTypes`. */
  readonly type?: PostType;
  /** The values of `contentTypes`, if not all types. */
  readonly typesEnum?: Enum;
  /** The types that a list of `ContentNode`s may have, if not all public ones. */
  readonly typesOf?: (parent: Parent, site: Site) => readonly string[];
  /** Whether the nodes are the revisions of posts of those types. */
  readonly revisions?: boolean;
  /** What ties the posts to the parent. */
  readonly within?: (parent: Parent) => Condition;
  /** Or the IDs of its posts, in their usual order. Null makes the field null. */
  readonly among?: (parent: Parent, context: Context) => MaybeAsync<readonly number[] | null>;
  /** True for a connection that has no `where`. */
  readonly unfiltered?: boolean;
}

function whereFields<Parent>(
  kit: SchemaKit,
  t: InputBuilder,
  { type, typesEnum }: PostConnectionSpec<Parent>,
): InputFieldMap {
  if (!type) {
    const contentTypes = inputFields(t).someOf(typesEnum ?? contentTypeEnum(kit), 'Only posts of these types.');
    return { ...postWhereFields(kit, t), contentTypes };
  }
  const has = (taxonomy: string): boolean => kit.site.taxonomies.get(taxonomy)?.postTypes.includes(type.name) ?? false;
  return {
    ...postWhereFields(kit, t),
    ...(type.supports.includes('author') && authorWhereFields(t)),
    ...(has('category') && categoryWhereFields(t)),
    ...(has('post_tag') && tagWhereFields(t)),
  };
}

const publicTypes = (site: Site): string[] =>
  [...site.postTypes.values()].filter((type) => type.public && isExposed(type)).map((type) => type.name);

function typesWanted<Parent>(
  spec: PostConnectionSpec<Parent>,
  parent: Parent,
  site: Site,
  asked: string[] = [],
): readonly string[] {
  const possible = spec.type ? [spec.type.name] : spec.typesOf?.(parent, site);
  if (asked.length === 0) return possible ?? publicTypes(site);
  return asked.filter((name) => possible?.includes(name) ?? true);
}

/** A connection to posts, with all of WPGraphQL's filters. */
export function postConnection<Parent>(kit: SchemaKit, spec: PostConnectionSpec<Parent>): FieldMaker {
  return connection(kit, {
    name: spec.name,
    node: spec.type && isExposed(spec.type) ? postTypeName(spec.type) : 'ContentNode',
    description: spec.description,
    deprecationReason: spec.deprecationReason,
    where: spec.unfiltered ? undefined : (t) => whereFields(kit, t, spec),
    async resolve(parent: Parent, { paging, where: given }, scope): Promise<Page<Post> | null> {
      const where = given as PostWhere;
      const ids = spec.among && (await spec.among(parent, scope));
      const types = typesWanted(spec, parent, scope.site, where.contentTypes);
      if (ids === null) return null;
      if (ids?.length === 0 || types.length === 0) return emptyPage();

      const { args, extras } = postQueryOf(scope, where, spec.revisions ? ['revision'] : types);
      const conditions: Condition[] = [
        ...(extras.where ?? []),
        ...(spec.within ? [spec.within(parent)] : []),
        ...(ids ? [numberIn('id', ids)] : []),
        ...(spec.revisions
          ? [{ kind: 'parent', where: { kind: 'text', column: 'type', values: types } } as const]
          : []),
      ];
      const orderBy: SortKey[] | undefined =
        ids && args.orderby === undefined
          ? [{ by: 'position', column: 'id', values: ids, descending: false }]
          : undefined;
      return listPosts(scope, args, paging, { where: conditions, ...(orderBy && { orderBy }) });
    },
  });
}
