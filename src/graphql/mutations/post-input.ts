import type { InputFieldMap } from '@pothos/core';
import type { PostInput, TermAssignment } from '../../content/write/post-input.js';
import type { PostFeature, PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import type { SchemaKit } from '../builder.js';
import { postStatusEnum } from '../content/enums.js';
import { parseId } from '../relay/global-id.js';
import type { InputBuilder } from '../relay/mutation.js';
import { OPTIONAL_ITEMS, withoutNulls } from '../relay/nulls.js';
import { isExposed, lowerFirst, postTypeName, upperFirst, type Exposed } from '../type-names.js';
import { metaChanges, metaField, type MetaEntry } from './meta-input.js';
import { optionalId } from './optional-id.js';

interface TermsArgument {
  append?: boolean;
  nodes?: { id?: string; slug?: string; name?: string; description?: string }[];
}

/** The fields below, which differ from type to type, and so are more than the compiler can infer. */
interface PostArguments extends Omit<PostInput, 'authorId' | 'parentId' | 'featuredImageId' | 'meta' | 'terms'> {
  authorId?: string;
  parentId?: string | null;
  featuredImageId?: string | null;
  isSticky?: boolean;
  meta?: MetaEntry[];
}

const taxonomiesOf = (site: Site, type: PostType): Exposed<Taxonomy>[] =>
  [...site.taxonomies.values()].filter(isExposed).filter(({ postTypes }) => postTypes.includes(type.name));

/** Returns the fields that a type's create and update inputs share. */
export function definePostFields(kit: SchemaKit, type: Exposed<PostType>): (t: InputBuilder) => InputFieldMap {
  const has = (feature: PostFeature): boolean => type.supports.includes(feature);
  const termInputs = taxonomiesOf(kit.site, type).map((taxonomy) => defineTermsField(kit, type, taxonomy));
  return (t) => ({
    ...(has('title') && { title: t.string({ description: 'The title.' }) }),
    ...(has('editor') && { content: t.string({ description: 'The content, as HTML or blocks.' }) }),
    ...(has('excerpt') && { excerpt: t.string({ description: 'A summary. Without one, the content gives it.' }) }),
    ...(has('author') && { authorId: t.id({ description: 'The author. By default, the viewer.' }) }),
    ...(has('thumbnail') && { featuredImageId: t.id({ description: 'An image in the library, or null for none.' }) }),
    ...(has('comments') && { commentStatus: t.string({ description: '`open` or `closed`, for comments.' }) }),
    ...(has('trackbacks') && {
      pingStatus: t.string({ description: '`open` or `closed`, for pingbacks.' }),
      pinged: t.stringList({ required: OPTIONAL_ITEMS, description: 'The addresses that were pinged.' }),
      toPing: t.stringList({ required: OPTIONAL_ITEMS, description: 'The addresses that are yet to be pinged.' }),
    }),
    ...(type.hierarchical && { parentId: t.id({ description: 'The parent, or null for the top level.' }) }),
    ...(type.name === 'post' && { isSticky: t.boolean({ description: 'Whether it stays at the top of the blog.' }) }),
    date: t.string({ description: "The date, in the site's time unless it has an offset. A later one schedules it." }),
    menuOrder: t.int({ description: 'The place among its siblings.' }),
    password: t.string({ description: 'The password that readers need. Empty for none.' }),
    slug: t.string({ description: 'The name in its address. One that is taken gets a number.' }),
    status: t.field({ type: postStatusEnum(kit), description: 'The status. A new one is a draft by default.' }),
    ...metaField(kit, t),
    ...Object.fromEntries(termInputs.flatMap((field) => Object.entries(field(t)))),
  });
}

function defineTermsField(
  { builder }: SchemaKit,
  type: Exposed<PostType>,
  { graphql: { plural } }: Exposed<Taxonomy>,
): (t: InputBuilder) => InputFieldMap {
  const stem = postTypeName(type) + upperFirst(plural);
  const node = builder.inputType(`${stem}NodeInput`, {
    description: 'A term by its ID, slug or name. A new slug or name creates it.',
    fields: (t) => ({
      id: t.id({ description: 'The ID of a term that exists.' }),
      slug: t.string({ description: 'The slug, if there is no ID.' }),
      name: t.string({ description: 'The name, if there is no ID or slug, or for a new term.' }),
      description: t.string({ description: 'The description, for a new term.' }),
    }),
  });
  const input = builder.inputType(`${stem}Input`, {
    description: `The ${plural} to give.`,
    fields: (t) => ({
      append: t.boolean({ description: 'False replaces the present ones. By default they are kept.' }),
      nodes: t.field({ type: [node], required: OPTIONAL_ITEMS, description: 'The terms.' }),
    }),
  });
  return (t) => ({ [lowerFirst(plural)]: t.field({ type: input, description: `Its ${plural}.` }) });
}

export function toPostInput(site: Site, type: PostType, args: PostArguments): PostInput {
  const { authorId, isSticky, ...given } = withoutNulls({ ...args, meta: undefined });
  const assignments = taxonomiesOf(site, type).flatMap(({ name, graphql }) => {
    const terms = (given as Record<string, unknown>)[lowerFirst(graphql.plural)] as TermsArgument | undefined;
    return terms ? [[name, toAssignment(terms)] as const] : [];
  });
  return {
    ...given,
    sticky: isSticky,
    authorId: authorId ? parseId(authorId, 'user') : undefined,
    parentId: optionalId(args.parentId, 'post'),
    featuredImageId: optionalId(args.featuredImageId, 'post'),
    terms: Object.fromEntries(assignments),
    meta: metaChanges(args.meta),
  };
}

const toAssignment = ({ append = true, nodes = [] }: TermsArgument): TermAssignment => ({
  append,
  terms: nodes.map(({ id, ...names }) => ({ ...names, id: id ? parseId(id, 'term') : undefined })),
});
