import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { locatePost } from '../../content/links/locate.js';
import { findPostBySlug } from '../../content/read/find-post.js';
import { originalOf, previewOf, withOriginal } from '../../content/read/revisions.js';
import type { Post } from '../../db/rows.js';
import { attachmentIdAt } from '../../media/attachment.js';
import type { PostType } from '../../site/post-types.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { lowerFirst, postTypeName, type Exposed } from '../type-names.js';
import { contentTypeEnum } from './enums.js';
import { idArguments, idTypeEnum, rowIdOf, type IdType, type NodeRequest } from './id-arguments.js';
import { contentTypesOf } from './post-objects.js';

type PostRequest = NodeRequest & { readonly asPreview?: boolean | null };

async function findByType(scope: Scope, request: PostRequest, type: string | undefined): Promise<Post | undefined> {
  const { id, idType } = request;
  if (idType === 'URI') return locatePost(scope, id, type);
  if (idType === 'SLUG') return findPostBySlug(scope, [type ?? 'post'], id);
  return loadVisiblePost(
    scope,
    idType === 'SOURCE_URL' ? ((await attachmentIdAt(scope, id)) ?? 0) : rowIdOf(request, 'post'),
  );
}

/** The post that a root field's arguments name, if the viewer may read it and it is of this type. */
export async function lookUpPost(scope: Scope, request: PostRequest, type?: string): Promise<Post | undefined> {
  const row = await findByType(scope, request, type);
  const post = row && (await withOriginal(scope, row));
  if (!post || (type !== undefined && originalOf(post).type !== type)) return undefined;
  return request.asPreview ? previewOf(scope, post) : post;
}

const AS_PREVIEW = { description: 'Give its newest revision or autosave instead, to a viewer who may edit it.' };

function defineLookupsOf(kit: SchemaKit, type: Exposed<PostType>): void {
  const [name, single] = [postTypeName(type), lowerFirst(type.graphql.single)];
  const idType = idTypeEnum(kit, `${name}IdType`, [
    'URI',
    ...(type.hierarchical ? [] : (['SLUG'] as const)),
    ...(type.name === 'attachment' ? (['SOURCE_URL'] as const) : []),
  ]);
  const description = `One post of the type "${type.name}".`;
  kit.builder.queryFields((t) => ({
    [single]: t.field({
      type: name,
      description,
      args: { ...idArguments(t, idType), asPreview: t.arg.boolean(AS_PREVIEW) },
      resolve: (_root, args, scope) => lookUpPost(scope, args, type.name),
    }),
    [`${single}By`]: t.field({
      type: name,
      description,
      deprecationReason: `Use \`${single}\` with \`idType\`.`,
      args: {
        id: t.arg.id({ description: 'Its global ID.' }),
        [`${single}Id`]: t.arg.int({ description: 'Its database ID.' }),
        uri: t.arg.string({ description: 'Its address, or the path in it.' }),
        ...(!type.hierarchical && { slug: t.arg.string({ description: 'Its slug.' }) }),
      },
      resolve(_root, args: Record<string, string | number | null | undefined>, scope) {
        const ways: [string, IdType][] = [
          ['id', 'ID'],
          [`${single}Id`, 'DATABASE_ID'],
          ['uri', 'URI'],
          ['slug', 'SLUG'],
        ];
        const way = ways.find(([argument]) => args[argument]);
        return way && lookUpPost(scope, { id: String(args[way[0]]), idType: way[1] }, type.name);
      },
    }),
  }));
}

export function definePostLookups(kit: SchemaKit): void {
  for (const type of contentTypesOf(kit.site)) defineLookupsOf(kit, type);
  const idType = idTypeEnum(kit, 'ContentNodeIdTypeEnum', ['URI']);
  kit.builder.queryField('contentNode', (t) =>
    t.field({
      type: 'ContentNode',
      description: 'One post of any type.',
      args: {
        ...idArguments(t, idType),
        contentType: t.arg({ type: contentTypeEnum(kit), description: 'The type that it must have.' }),
        asPreview: t.arg.boolean(AS_PREVIEW),
      },
      resolve: (_root, args, scope) => lookUpPost(scope, args, args.contentType ?? undefined),
    }),
  );
}
