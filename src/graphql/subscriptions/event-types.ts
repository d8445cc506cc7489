import type { ObjectRef } from '@pothos/core';
import type { ContentEvent } from '../../content/watch/content-events.js';
import type { Post } from '../../db/rows.js';
import type { SchemaKit, Types } from '../builder.js';
import { globalId } from '../relay/global-id.js';

type EventRef = ObjectRef<Types, ContentEvent>;

const postOf = (event: ContentEvent): Post | null => ('post' in event ? event.post : null);

export function defineEventTypes({ builder }: SchemaKit): { contentChange: EventRef; mediaChange: EventRef } {
  const action = builder.enumType('ContentChangeAction', {
    description: 'What happened, as the viewer meets it.',
    values: {
      CREATED: { value: 'created', description: 'It is new, or the viewer may now read it.' },
      UPDATED: { value: 'updated', description: 'It changed.' },
      DELETED: { value: 'deleted', description: 'It is gone, or the viewer may no longer read it.' },
      MISSED: {
        value: 'missed',
        description:
          'Anything may have changed, as after an import or when the reader fell behind. Fetch again what you show.',
      },
    } as const,
  });

  const eventType = (name: string, noun: string): EventRef =>
    builder.objectRef<ContentEvent>(name).implement({
      description: `One change to ${noun}.`,
      fields: (t) => ({
        action: t.field({
          type: action,
          nullable: false,
          description: 'What happened.',
          resolve: (event) => event.action,
        }),
        // Not `id`, or a client's cache would take the event for the node.
        nodeId: t.id({
          description: 'Its global ID.',
          resolve: (event) => ('id' in event ? globalId('post', event.id) : null),
        }),
        databaseId: t.int({ description: 'Its database ID.', resolve: (event) => ('id' in event ? event.id : null) }),
      }),
    });

  const contentChange = eventType('ContentChange', 'a piece of content');
  builder.objectFields(contentChange, (t) => ({
    contentTypeName: t.string({
      description: 'The name of its post type.',
      resolve: (event) => ('type' in event ? event.type : null),
    }),
    node: t.field({
      type: 'ContentNode',
      description: 'The content as it is now, unless it is gone.',
      resolve: postOf,
    }),
  }));
  const mediaChange = eventType('MediaChange', 'a media item');
  builder.objectField(mediaChange, 'node', (t) =>
    t.field({ type: 'MediaItem', description: 'The media item as it is now, unless it is gone.', resolve: postOf }),
  );
  return { contentChange, mediaChange };
}
