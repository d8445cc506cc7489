import { readDeletionLog, type LogEntry } from '../../deletion/deletion-log.js';
import { listRestorable, type RestorableMedia } from '../../deletion/undo/list-restorable.js';
import type { SchemaKit } from '../builder.js';
import { defineEnum } from '../content/enums.js';
import { FIRST, listSize, OFFSET } from './list-size.js';

export function defineHistory(kit: SchemaKit): void {
  defineRestorable(kit);
  defineLog(kit);
}

function defineRestorable({ builder }: SchemaKit): void {
  const restorable = builder.objectRef<RestorableMedia>('RestorableMediaItem').implement({
    description: 'A deleted media item that can still be restored.',
    fields: (t) => ({
      databaseId: t.exposeInt('id', { nullable: false, description: 'The ID to give to `restoreContent`.' }),
      title: t.exposeString('title', { nullable: false, description: 'Its stored title.' }),
      mimeType: t.exposeString('mimeType', { nullable: false, description: 'Its media type.' }),
      files: t.exposeStringList('files', {
        nullable: false,
        description: 'Its files, as paths in the uploads folder.',
      }),
      deletedAt: t.string({
        nullable: false,
        description: 'When it was deleted, in ISO 8601.',
        resolve: (item) => item.deletedAt.toISOString(),
      }),
      restorableUntil: t.string({
        nullable: false,
        description: 'When its time for undo ends, in ISO 8601.',
        resolve: (item) => item.expiresAt.toISOString(),
      }),
    }),
  });
  builder.queryField('restorableMediaItems', (t) =>
    t.field({
      type: [restorable],
      description: 'The deleted media that you can restore, the latest first.',
      args: { first: t.arg.int(FIRST), offset: t.arg.int(OFFSET) },
      resolve: (_root, args, context) => listRestorable(context, listSize(args)),
    }),
  );
}

function defineLog(kit: SchemaKit): void {
  const action = defineEnum(kit, 'DeletionLogAction', 'What happened to a post or a media item.', {
    TRASHED: ['TRASHED', 'It was moved to the trash.'],
    DELETED: ['DELETED', 'It was deleted.'],
    RESTORED: ['RESTORED', 'It was restored.'],
  });
  const cause = defineEnum(kit, 'DeletionLogCause', 'What set it off.', {
    REQUESTED: ['REQUESTED', 'Someone asked for it.'],
    WITH_CONTENT: ['WITH_CONTENT', 'The last content that used it was deleted.'],
    TRASH_EMPTIED: ['TRASH_EMPTIED', 'Someone emptied the trash.'],
    TRASH_EXPIRED: ['TRASH_EXPIRED', 'Its time in the trash was over.'],
    PRUNED: ['PRUNED', 'It was unused when the library was pruned.'],
    IMPORT: ['IMPORT', 'An import found it gone from the source.'],
  });
  const entry = kit.builder.objectRef<LogEntry>('DeletionLogEntry').implement({
    description: 'Who deleted or restored what, and why.',
    fields: (t) => ({
      databaseId: t.exposeInt('id', {
        nullable: false,
        description: 'The entry’s number. Later entries have higher ones.',
      }),
      loggedAt: t.string({
        nullable: false,
        description: 'When, in ISO 8601.',
        resolve: ({ loggedAt }) => loggedAt.toISOString(),
      }),
      userDatabaseId: t.int({
        description: 'Who did it. Null for a command or a job.',
        resolve: ({ userId }) => userId || null,
      }),
      userLogin: t.string({ description: 'Their login at the time.', resolve: ({ userLogin }) => userLogin || null }),
      action: t.expose('action', { type: action, nullable: false, description: 'What happened.' }),
      contentDatabaseId: t.exposeInt('postId', { nullable: false, description: 'The ID of the post or media item.' }),
      contentTypeName: t.exposeString('postType', { nullable: false, description: 'Its post type.' }),
      title: t.exposeString('title', { nullable: false, description: 'Its stored title at the time.' }),
      cause: t.expose('cause', { type: cause, nullable: false, description: 'What set it off.' }),
      reason: t.exposeString('reason', {
        description: 'What the caller gave as the reason, and for an image, whose it was.',
      }),
    }),
  });
  kit.builder.queryField('deletionLog', (t) =>
    t.field({
      type: [entry],
      description: 'The log of deletions, the latest first. For administrators.',
      args: {
        first: t.arg.int(FIRST),
        before: t.arg.int({ description: 'Only entries with a lower number than this.' }),
        contentDatabaseId: t.arg.int({ description: 'Only entries about this post or media item.' }),
      },
      resolve: (_root, args, context) =>
        readDeletionLog(context, {
          ...listSize(args),
          before: args.before ?? undefined,
          postId: args.contentDatabaseId ?? undefined,
        }),
    }),
  );
}
