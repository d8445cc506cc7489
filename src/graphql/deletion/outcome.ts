import type { FieldMap, InputFieldRef } from '@pothos/core';
import { loadVisiblePost } from '../../content/find/visible-posts.js';
import type { Post } from '../../db/rows.js';
import {
  bytesFreed,
  type DeletedMedia,
  type KeptMedia,
  type MediaPolicy,
  type Outcome,
} from '../../deletion/outcome.js';
import { perSchema, type SchemaKit, type Types } from '../builder.js';
import { defineEnum } from '../content/enums.js';
import { globalId } from '../relay/global-id.js';
import type { InputBuilder, ObjectBuilder } from '../relay/mutation.js';
import { usageType } from './usage.js';

/** What the resolver of every delete mutation returns. */
export type Reported = Outcome & { readonly dryRun: boolean };

type Input<Value> = InputFieldRef<Types, Value | null | undefined>;

const policyEnum = perSchema((kit) =>
  defineEnum(
    kit,
    'MediaDeletionPolicy',
    'Which images go with content that is deleted for good, if nothing else uses them.',
    {
      KEEP: ['KEEP', 'None.'],
      FEATURED_AND_GALLERY: ['FEATURED_AND_GALLERY', 'Its featured, gallery and variation images.'],
      ALL_UNUSED: ['ALL_UNUSED', 'Those, and the images in its text and fields or attached to it.'],
    },
  ),
);

const removedContentType = perSchema(({ builder }) =>
  builder.objectRef<Post>('RemovedContent').implement({
    description: 'A post that was trashed or deleted.',
    fields: (t) => ({
      id: t.id({ nullable: false, description: 'Its global ID.', resolve: ({ id }) => globalId('post', id) }),
      databaseId: t.exposeInt('id', { nullable: false, description: 'Its database ID.' }),
      contentTypeName: t.exposeString('type', { nullable: false, description: 'Its post type.' }),
      title: t.exposeString('title', { nullable: false, description: 'Its stored title.' }),
    }),
  }),
);

const deletedMediaType = perSchema(({ builder }) =>
  builder.objectRef<DeletedMedia>('DeletedMedia').implement({
    description: 'A media item that a deletion took.',
    fields: (t) => ({
      databaseId: t.int({
        nullable: false,
        description: 'The ID under which it can be restored.',
        resolve: ({ attachment }) => attachment.id,
      }),
      title: t.string({
        nullable: false,
        description: 'Its stored title.',
        resolve: ({ attachment }) => attachment.title,
      }),
      files: t.exposeStringList('files', {
        nullable: false,
        description: 'Its files that no other media item has, as paths in the uploads folder.',
      }),
      bytes: t.exposeFloat('bytes', { nullable: false, description: 'The size of those files.' }),
    }),
  }),
);

const keptMediaType = perSchema((kit) => {
  const usage = usageType(kit);
  const reason = defineEnum(kit, 'MediaKeptReason', 'Why a media item stayed.', {
    IN_USE: ['IN_USE', 'Something else uses it.'],
    POSSIBLY_IN_USE: ['POSSIBLY_IN_USE', 'Something else may use it.'],
    PROTECTED: ['PROTECTED', 'It is marked as protected.'],
    NOT_PERMITTED: ['NOT_PERMITTED', 'You may not delete it.'],
    VETOED: ['VETOED', 'A plugin keeps it.'],
    NOT_REQUESTED: ['NOT_REQUESTED', 'The `media` setting does not cover it.'],
  });
  return kit.builder.objectRef<KeptMedia>('KeptMedia').implement({
    description: 'A media item of the deleted content that stayed.',
    fields: (t) => ({
      databaseId: t.int({
        nullable: false,
        description: 'Its database ID.',
        resolve: ({ attachment }) => attachment.id,
      }),
      mediaItem: t.field({
        type: 'MediaItem',
        description: 'The item, if you may see it.',
        resolve: ({ attachment }, _args, context) => loadVisiblePost(context, attachment.id),
      }),
      reason: t.expose('reason', { type: reason, nullable: false, description: 'Why it stayed.' }),
      explanation: t.exposeString('explanation', { nullable: false, description: 'The same, as a sentence.' }),
      usedBy: t.expose('usage', { type: usage, nullable: false, description: 'What still uses it.' }),
    }),
  });
});

/** The input fields that every delete mutation has. */
export function outcomeInputs(
  kit: SchemaKit,
  t: InputBuilder,
): { dryRun: Input<boolean>; media: Input<MediaPolicy>; reason: Input<string> } {
  return {
    dryRun: t.boolean({ description: 'Gives the answer, and changes nothing.' }),
    media: t.field({ type: policyEnum(kit), description: 'Which images go too. FEATURED_AND_GALLERY by default.' }),
    reason: t.string({ description: 'Why, for the deletion log.' }),
  };
}

/** The payload fields that every delete mutation has. */
export function outcomeFields<Result extends Reported>(kit: SchemaKit, builder: ObjectBuilder<Result>): FieldMap {
  const t = builder as unknown as ObjectBuilder<Reported>;
  return {
    dryRun: t.exposeBoolean('dryRun', { nullable: false, description: 'Whether this only shows what would happen.' }),
    trashedContent: t.expose('trashed', {
      type: [removedContentType(kit)],
      nullable: false,
      description: 'What was moved to the trash.',
    }),
    deletedContent: t.field({
      type: [removedContentType(kit)],
      nullable: false,
      description: 'What was deleted for good, variations and menu items included. Revisions go too, unlisted.',
      resolve: ({ deleted }) => deleted.filter(({ type }) => type !== 'revision'),
    }),
    deletedMedia: t.expose('deletedMedia', {
      type: [deletedMediaType(kit)],
      nullable: false,
      description: 'The media that went.',
    }),
    keptMedia: t.expose('keptMedia', {
      type: [keptMediaType(kit)],
      nullable: false,
      description: 'The media that stayed, and why.',
    }),
    bytesFreed: t.float({
      nullable: false,
      description: 'The size of the files that go when the time for undo is over.',
      resolve: bytesFreed,
    }),
    warnings: t.exposeStringList('warnings', {
      nullable: false,
      description: 'What you should know before you trust this answer.',
    }),
  };
}
