import type { ContentEvent } from '../../content/watch/content-events.js';
import { watchContent } from '../../content/watch/watch-content.js';
import { PressgateError } from '../../errors.js';
import { VISITOR } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';
import { authenticate } from '../../users/authenticate.js';
import type { Context, SchemaKit } from '../builder.js';
import { defineEventTypes } from './event-types.js';

export function defineSubscriptions(kit: SchemaKit): void {
  const { contentChange, mediaChange } = defineEventTypes(kit);
  kit.builder.subscriptionType({
    name: 'RootSubscription',
    description:
      'Changes as they happen, over server-sent events. Each shows only what the viewer may read at that time.',
    fields: (t) => ({
      contentChanged: t.field({
        type: contentChange,
        nullable: false,
        description: 'Posts, pages, products and other content, as they are created, changed or deleted.',
        args: {
          contentTypes: t.arg.stringList({
            description: 'The names of the post types to hear of, such as "post". All but media by default.',
          }),
        },
        subscribe: (_root, { contentTypes }, context) => {
          const isContent = (type: string): boolean =>
            type !== 'attachment' && context.site.postTypes.get(type)?.graphql !== undefined;
          return subscribe(context, (type) => contentTypes?.includes(type) ?? isContent(type));
        },
        resolve: (event) => event,
      }),
      mediaChanged: t.field({
        type: mediaChange,
        nullable: false,
        description: 'Media items, as they are uploaded, changed or deleted.',
        subscribe: (_root, _args, context) => subscribe(context, (type) => type === 'attachment'),
        resolve: (event) => event,
      }),
    }),
  });
}

function subscribe(context: Context, wants: (type: string) => boolean): AsyncIterable<ContentEvent> {
  const { services, client, log } = context;

  // Every event is resolved with the one context, so it is renewed in place. Events are handled one at a time.
  async function currentScope(): Promise<Scope | undefined> {
    try {
      const viewer = await authenticate(services.scope(VISITOR), client);
      return Object.assign(context, services.scope(viewer), { log });
    } catch (error) {
      if (error instanceof PressgateError && error.code === 'UNAUTHENTICATED') return undefined;
      throw error;
    }
  }
  return watchContent(services, { wants, currentScope });
}
