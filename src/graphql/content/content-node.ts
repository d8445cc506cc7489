import { decodePath } from '../../content/links/routes.js';
import { isRestricted } from '../../content/read/post-access.js';
import { idInMeta } from '../../content/read/post-relations.js';
import { isPreview, newestRevision, originalOf } from '../../content/read/revisions.js';
import { loadVisibleUser } from '../../content/read/visible-users.js';
import type { Post, Timestamp } from '../../db/rows.js';
import { canEditPost } from '../../site/post-rights.js';
import { isExposed } from '../type-names.js';
import { loadMeta } from '../../store/meta.js';
import type { Context, SchemaKit } from '../builder.js';
import { oneToOne } from '../relay/connection.js';
import { globalId } from '../relay/global-id.js';
import type { ObjectBuilder } from '../relay/mutation.js';
import type { FieldMap } from '@pothos/core';
import { typeNameOf } from './node-kinds.js';
import { linkOf } from './node.js';
import { metaFields } from './post-meta.js';

/** As in WPGraphQL, a post behind a password shows its title, status and address, and null for the rest. */
export const unlessRestricted =
  <Value>(resolve: (post: Post, context: Context) => Value) =>
  (post: Post, _args: unknown, context: Context): Value | null =>
    isRestricted(context, post) ? null : resolve(post, context);

const isoOf = (timestamp: Timestamp | null): string | undefined => timestamp?.replace(' ', 'T');

const metaText = (key: string): ReturnType<typeof unlessRestricted<Promise<string | null>>> =>
  unlessRestricted(async (post, scope) => (await loadMeta(scope, 'post', post.id)).text(key) || null);

/** `hasPassword` and `password`, which WPGraphQL puts on each type and on no interface. */
export const passwordFields = (t: ObjectBuilder<Post>): FieldMap => ({
  hasPassword: t.boolean({ description: 'Whether a password protects it.', resolve: (post) => post.password !== '' }),
  password: t.string({
    description: 'Its password, for a viewer who may edit it.',
    resolve: (post, _args, { site, viewer }) => (canEditPost(site, viewer, post) && post.password) || null,
  }),
});

function previewFields(t: ObjectBuilder<Post>): FieldMap {
  return {
    isPreview: t.boolean({
      description: 'Whether it is the preview of a post.',
      resolve: unlessRestricted((post, scope) => post.status !== 'publish' && isPreview(scope, post)),
    }),
    previewRevisionId: t.id({
      description: 'The global ID of its newest revision, for a viewer who may edit it.',
      resolve: async (post, _args, scope) => {
        const revision = await newestRevision(scope, post);
        return revision && globalId('post', revision.id);
      },
    }),
    previewRevisionDatabaseId: t.int({
      description: 'The database ID of its newest revision, for a viewer who may edit it.',
      resolve: async (post, _args, scope) => (await newestRevision(scope, post))?.id,
    }),
  };
}

function defineTemplate({ builder }: SchemaKit): (t: ObjectBuilder<Post>) => FieldMap {
  const template = builder.interfaceRef<{ file: string }>('ContentTemplate').implement({
    description: 'The layout that was chosen for a post.',
    resolveType: () => 'DefaultTemplate',
    fields: (t) => ({
      templateName: t.string({
        description: 'Always "Default", since only a theme knows the names of its templates. See `file`.',
        resolve: () => 'Default',
      }),
      file: t.string({
        description: 'The file or slug of the chosen template, such as "full-width.php", if one was chosen.',
        resolve: ({ file }) => (file === '' || file === 'default' ? null : file),
      }),
    }),
  });
  builder
    .objectRef<{ file: string }>('DefaultTemplate')
    .implement({ description: 'The layout of a post.', interfaces: [template] });
  return (t) => ({
    template: t.field({
      type: template,
      description: 'Its layout.',
      resolve: async (post, _args, scope) => ({
        file: (await loadMeta(scope, 'post', originalOf(post).id)).text('_wp_page_template') ?? '',
      }),
    }),
  });
}

export function defineContentNode(kit: SchemaKit): void {
  const { builder } = kit;
  const templateField = defineTemplate(kit);
  const meta = metaFields(kit);
  const contentType = oneToOne(kit, {
    name: 'ContentNodeToContentType',
    node: 'ContentType',
    description: 'Its post type.',
    resolve: (post: Post, { site }) => {
      const type = site.postTypes.get(originalOf(post).type);
      return type && isExposed(type) ? type : null;
    },
  });
  const lastEditedBy = oneToOne(kit, {
    name: 'ContentNodeToEditLast',
    node: 'User',
    description: 'Who saved it last.',
    resolve: async (post: Post, scope) => {
      const id = isRestricted(scope, post) ? undefined : await idInMeta(scope, post, '_edit_last');
      return id ? loadVisibleUser(scope, id) : null;
    },
  });

  builder.interfaceType('Previewable', {
    description: 'Content that can be previewed before it is published.',
    resolveType: typeNameOf,
    fields: (t) => previewFields(t as never),
  });
  builder.interfaceType('NodeWithTemplate', {
    description: 'Content that can be given a layout.',
    interfaces: ['Node'],
    resolveType: typeNameOf,
    fields: (t) => templateField(t as never),
  });
  builder.interfaceType('ContentNode', {
    description: 'A post of any type.',
    interfaces: ['Node', 'UniformResourceIdentifiable'],
    resolveType: typeNameOf,
    fields: (t) => {
      const time = (description: string, column: 'date' | 'dateGmt' | 'modified' | 'modifiedGmt'): FieldMap[string] =>
        t.string({ description, resolve: unlessRestricted((post) => isoOf(post[column])) });
      return {
        databaseId: t.exposeInt('id', { nullable: false, description: 'The ID that WordPress gave it.' }),
        contentTypeName: t.exposeString('type', { nullable: false, description: 'The name of its post type.' }),
        status: t.exposeString('status', { description: 'Its status, such as "publish" or "draft".' }),
        slug: t.string({ description: 'Its name in addresses.', resolve: (post) => decodePath(post.slug) || null }),
        link: t.string({
          description: 'Its full address on the site.',
          resolve: (post, _args, scope) => linkOf(post, scope),
        }),
        guid: t.string({
          description: 'The identifier that feeds use for it.',
          resolve: unlessRestricted((post) => post.guid || null),
        }),
        date: time("When it was published, in the site's time.", 'date'),
        dateGmt: time('When it was published, in UTC.', 'dateGmt'),
        modified: time("When it was last changed, in the site's time.", 'modified'),
        modifiedGmt: time('When it was last changed, in UTC.', 'modifiedGmt'),
        desiredSlug: t.string({
          description: 'The slug that it gets back when it leaves the trash.',
          resolve: metaText('_wp_desired_post_slug'),
        }),
        enclosure: t.string({ description: 'The media file that feeds attach to it.', resolve: metaText('enclosure') }),
        isRestricted: t.boolean({
          description: 'Whether a password keeps most of its fields from the viewer.',
          resolve: (post, _args, scope) => isRestricted(scope, post),
        }),
        contentType: contentType(t),
        lastEditedBy: lastEditedBy(t),
        ...previewFields(t as never),
        ...templateField(t as never),
        ...meta(t as never),
      };
    },
  });
}
