import type { FieldMap } from '@pothos/core';
import type { Post } from '../../db/rows.js';
import type { PostFeature, PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import type { SchemaKit } from '../builder.js';
import type { ObjectBuilder } from '../relay/mutation.js';
import { isExposed, lowerFirst, postTypeName, type Exposed, type InterfaceTypes } from '../type-names.js';
import { passwordFields } from './content-node.js';
import { textField } from './post-texts.js';

type PostInterface =
  | Extract<keyof InterfaceTypes, `NodeWith${string}` | `${string}ContentNode`>
  | 'Node'
  | 'DatabaseIdentifier'
  | 'UniformResourceIdentifiable'
  | 'ContentNode'
  | 'Previewable'
  | 'MenuItemLinkable'
  | 'HierarchicalNode';

const FEATURE_INTERFACES: Record<PostFeature, PostInterface> = {
  title: 'NodeWithTitle',
  editor: 'NodeWithContentEditor',
  author: 'NodeWithAuthor',
  thumbnail: 'NodeWithFeaturedImage',
  excerpt: 'NodeWithExcerpt',
  comments: 'NodeWithComments',
  trackbacks: 'NodeWithTrackbacks',
  revisions: 'NodeWithRevisions',
  'page-attributes': 'NodeWithPageAttributes',
};

/** The post types that this part of the schema defines: all that have a type, apart from the shop's. */
export const contentTypesOf = (site: Site): Exposed<PostType>[] =>
  [...site.postTypes.values()]
    .filter(isExposed)
    .filter(({ name }) => name !== 'product' && name !== 'product_variation');

/** An attachment's parent is the post that it was uploaded to. */
export const hasParents = (type: PostType): boolean => type.hierarchical || type.name === 'attachment';

/** The interfaces of a post type's object. Their fields come with them. */
export function interfacesOf(type: PostType): PostInterface[] {
  const isAttachment = type.name === 'attachment';
  return [
    'Node',
    'UniformResourceIdentifiable',
    'DatabaseIdentifier',
    'ContentNode',
    'NodeWithTemplate',
    ...(isAttachment ? [] : (['Previewable'] as const)),
    ...(isAttachment || !type.public ? [] : (['MenuItemLinkable'] as const)),
    ...type.supports.map((feature) => FEATURE_INTERFACES[feature]),
    ...(hasParents(type) ? (['HierarchicalNode', 'HierarchicalContentNode'] as const) : []),
  ];
}

function ownFields(kit: SchemaKit, t: ObjectBuilder<Post>, type: PostType): FieldMap {
  switch (type.name) {
    case 'post':
      return {
        isSticky: t.boolean({
          nullable: false,
          description: 'Whether it is pinned to the top of the blog.',
          resolve: (post, _args, { site }) => site.stickyPostIds.includes(post.id),
        }),
      };
    case 'page':
      return {
        isPrivacyPage: t.boolean({
          nullable: false,
          description: "Whether it is the site's privacy policy.",
          resolve: (page, _args, { site }) => site.option('wp_page_for_privacy_policy') === String(page.id),
        }),
      };
    case 'attachment':
      return {
        caption: textField(kit, t, 'excerpt', 'Its caption, as HTML.'),
        description: textField(kit, t, 'content', 'Its description, as HTML.'),
      };
    default:
      return {};
  }
}

export function definePostObjects(kit: SchemaKit): void {
  for (const type of contentTypesOf(kit.site)) {
    kit.builder.objectType(postTypeName(type), {
      description: `A post of the type "${type.name}".`,
      interfaces: [...new Set(interfacesOf(type))] as 'ContentNode'[],
      fields: (t) => ({
        [`${lowerFirst(type.graphql.single)}Id`]: t.exposeInt('id', {
          nullable: false,
          description: 'The ID that WordPress gave it.',
          deprecationReason: 'Use `databaseId`.',
        }),
        ...passwordFields(t),
        ...ownFields(kit, t, type),
      }),
    });
  }
  kit.builder.objectType('UndeclaredContent', {
    description: 'A post of a type that has no object type of its own, such as a pattern or an order.',
    interfaces: [
      'Node',
      'UniformResourceIdentifiable',
      'DatabaseIdentifier',
      'ContentNode',
      'NodeWithTitle',
      'NodeWithContentEditor',
    ],
  });
}
