import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { usageOf, type ShownUse, type Usage } from '../../deletion/uses/show-uses.js';
import { perSchema, type SchemaKit } from '../builder.js';
import { defineEnum } from '../content/enums.js';

const useType = perSchema((kit) => {
  const holderKind = defineEnum(kit, 'MediaUseHolderKind', 'What holds a use.', {
    POST: ['post', 'A post of any type, a revision, a pattern or a menu item.'],
    TERM: ['term', 'A term.'],
    COMMENT: ['comment', 'A comment.'],
    USER: ['user', 'A user.'],
    OPTION: ['option', 'An option: a setting, the widgets, or a theme’s choices.'],
    TABLE: ['table', 'A table of the imported dump that Pressgate does not keep.'],
    SERVICE: ['service', 'Another service, which registered the use.'],
    PLUGIN: ['plugin', 'A plugin, which declares the use.'],
  });
  const kind = defineEnum(kit, 'MediaUseKind', 'How a use points to its media item.', {
    FEATURED: ['FEATURED', 'As the featured image.'],
    GALLERY: ['GALLERY', 'As part of a product’s or a variation’s gallery.'],
    ID: ['ID', 'By its ID, anywhere else.'],
    ADDRESS: ['ADDRESS', 'By the address of one of its files.'],
    ATTACHED: ['ATTACHED', 'By having been uploaded to the post.'],
    DECLARED: ['DECLARED', 'On the word of a service or a plugin.'],
  });
  const certainty = defineEnum(kit, 'MediaUseCertainty', 'How sure it is that the media item is meant.', {
    CERTAIN: ['CERTAIN', 'Nothing else can be meant.'],
    POSSIBLE: ['POSSIBLE', 'It may be a coincidence. The media item is kept all the same.'],
  });
  return kit.builder.objectRef<ShownUse>('MediaUse').implement({
    description: 'One place where a media item is used.',
    fields: (t) => ({
      holderKind: t.expose('holderKind', { type: holderKind, nullable: false, description: 'What holds it.' }),
      holderId: t.int({
        description: 'The database ID of the post, term, comment or user.',
        resolve: (use) => use.holderId || null,
      }),
      holderType: t.exposeString('holderType', { description: 'The post’s type, or the term’s taxonomy.' }),
      label: t.exposeString('label', { nullable: false, description: 'The holder’s stored title, or its name.' }),
      field: t.exposeString('field', {
        nullable: false,
        description: 'The column, meta key or option, or a service’s own reference.',
      }),
      kind: t.expose('kind', { type: kind, nullable: false, description: 'How it points to the media item.' }),
      certainty: t.field({
        type: certainty,
        nullable: false,
        description: 'How sure this use is.',
        resolve: (use) => (use.certain ? 'CERTAIN' : 'POSSIBLE'),
      }),
      contentNode: t.field({
        type: 'ContentNode',
        description: 'The holder, if it is a post.',
        resolve: (use, _args, context) => (use.holderKind === 'post' ? loadVisiblePost(context, use.holderId) : null),
      }),
    }),
  });
});

export const usageType = perSchema((kit) => {
  const use = useType(kit);
  return kit.builder.objectRef<Usage>('MediaUsage').implement({
    description: 'Where a media item is used.',
    fields: (t) => ({
      uses: t.expose('uses', {
        type: [use],
        nullable: false,
        description: 'The uses that you may see, certain ones first.',
      }),
      hiddenCount: t.exposeInt('hiddenCount', { nullable: false, description: 'How many uses you may not see.' }),
      totalCount: t.exposeInt('totalCount', { nullable: false, description: 'How many uses were found, seen or not.' }),
      isComplete: t.exposeBoolean('complete', {
        nullable: false,
        description: 'False if the search stopped early: at 1,000 uses, or at 100 in the payload of a deletion.',
      }),
    }),
  });
});

export function defineUsedBy(kit: SchemaKit): void {
  const usage = usageType(kit);
  kit.builder.objectField('MediaItem', 'usedBy', (t) =>
    t.field({
      type: usage,
      nullable: false,
      description: 'Where it is used.',
      resolve: (attachment, _args, context) => usageOf(context, attachment.id),
    }),
  );
}
