import { inTerm } from '../../content/read/post-pages.js';
import { newestRevision } from '../../content/read/revisions.js';
import type { Post, User } from '../../db/rows.js';
import { numberIn, type Condition } from '../../query/tree.js';
import type { PostType } from '../../site/post-types.js';
import type { SchemaKit } from '../builder.js';
import { oneToOne } from '../relay/connection.js';
import { lowerFirst, pluralField, postTypeName, termTypeName, type Exposed } from '../type-names.js';
import { commentsField } from './comment-connections.js';
import { enumOfNames } from './enums.js';
import { postConnection } from './post-connection.js';
import { contentTypesOf } from './post-objects.js';
import { termFieldsOf } from './term-connections.js';
import { exposedTaxonomies } from './term-objects.js';

const byUser = (user: User): Condition => numberIn('author_id', [user.id]);

function defineListsOf(kit: SchemaKit, type: Exposed<PostType>): void {
  const { builder, site } = kit;
  const [name, plural] = [postTypeName(type), lowerFirst(type.graphql.plural)];
  const description = `Posts of the type "${type.name}"`;
  builder.queryField(
    pluralField(type.graphql),
    postConnection(kit, { name: `RootQueryTo${name}`, type, description: `${description}.` }),
  );
  if (type.supports.includes('author')) {
    const spec = { name: `UserTo${name}`, type, description: `${description} that they wrote.`, within: byUser };
    builder.objectField('User', plural, postConnection(kit, spec));
  }
  for (const taxonomy of exposedTaxonomies(site).filter(({ postTypes }) => postTypes.includes(type.name))) {
    const owner = termTypeName(taxonomy);
    const spec = {
      name: `${owner}To${name}`,
      type,
      description: `${description} that have this term.`,
      within: inTerm,
    };
    builder.objectField(owner, plural, postConnection(kit, spec));
  }
}

function defineRelationsOf(kit: SchemaKit, type: Exposed<PostType>): void {
  const { builder } = kit;
  const name = postTypeName(type);
  builder.objectFields(name, termFieldsOf(kit, type, name));
  if (type.supports.includes('comments')) builder.objectField(name, 'comments', commentsField(kit, `${name}ToComment`));
  if (type.name === 'attachment') return;

  const preview = oneToOne(kit, {
    name: `${name}ToPreview`,
    node: name,
    description: 'Its newest revision or autosave, for a viewer who may edit it.',
    resolve: (post: Post, scope) => newestRevision(scope, post),
  });
  builder.objectField(name, 'preview', preview);
  if (!type.supports.includes('revisions')) return;
  const revisions = postConnection(kit, {
    name: `${name}ToRevision`,
    type,
    revisions: true,
    description: 'Its revisions, the newest first, for a viewer who may edit it.',
    within: (post: Post) => numberIn('parent_id', [post.id]),
  });
  builder.objectField(name, 'revisions', revisions);
}

/** The lists that hold posts of more than one type. */
function defineMixedLists(kit: SchemaKit): void {
  const { builder, site } = kit;
  builder.queryField(
    'contentNodes',
    postConnection(kit, { name: 'RootQueryToContentNode', description: 'Posts of any type.' }),
  );
  const revisions = { revisions: true, description: 'Revisions of the posts that the viewer may edit.' };
  builder.queryField('revisions', postConnection(kit, { ...revisions, name: 'RootQueryToRevisions' }));
  builder.objectField(
    'User',
    'revisions',
    postConnection(kit, { ...revisions, name: 'UserToRevisions', within: byUser }),
  );
  const ofType = postConnection(kit, {
    name: 'ContentTypeToContentNode',
    description: 'Its posts.',
    typesOf: (type: PostType) => [type.name],
  });
  builder.objectField('ContentType', 'contentNodes', ofType);

  for (const taxonomy of exposedTaxonomies(site)) {
    const name = termTypeName(taxonomy);
    const types = taxonomy.postTypes.filter((type) => site.postTypes.get(type)?.graphql);
    const contentNodes = postConnection(kit, {
      name: `${name}ToContentNode`,
      description: 'The posts of any type that have this term.',
      typesEnum: enumOfNames(kit, `ContentTypesOf${name}Enum`, `A post type that has ${name} terms.`, types),
      typesOf: () => types,
      within: inTerm,
    });
    builder.objectField(name, 'contentNodes', contentNodes);
  }
}

/** Every connection that leads to posts or starts from one, apart from the hierarchy. */
export function definePostLists(kit: SchemaKit): void {
  for (const type of contentTypesOf(kit.site)) {
    defineListsOf(kit, type);
    defineRelationsOf(kit, type);
  }
  defineMixedLists(kit);
}
