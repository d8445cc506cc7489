import { versionsToCompare } from '../../content/compare-revisions.js';
import type { Post } from '../../db/rows.js';
import { textDiff } from '../../formats/text-diff.js';
import type { SchemaKit } from '../builder.js';
import { parseId } from '../relay/global-id.js';

export function defineRevisionDiff({ builder }: SchemaKit): void {
  const type = builder.objectRef<{ from: Post; to: Post }>('RevisionDiff').implement({
    description: 'What changed between two versions of a post, as HTML tables with the old text on the left.',
    fields: (t) =>
      Object.fromEntries(
        (['title', 'content', 'excerpt'] as const).map((part) => [
          part,
          t.string({
            description: `The changes to the ${part}, or null if there are none.`,
            resolve: ({ from, to }) => textDiff(from[part], to[part]) || null,
          }),
        ]),
      ),
  });

  builder.queryField('revisionDiff', (t) =>
    t.field({
      type,
      description: 'Compares two versions of a post that the viewer may edit.',
      args: {
        fromId: t.arg.id({ required: true, description: 'The global or database ID of a revision, or of the post.' }),
        toId: t.arg.id({ required: true, description: 'The same, for the later version.' }),
      },
      resolve: (_root, { fromId, toId }, context) =>
        versionsToCompare(context, parseId(fromId, 'post'), parseId(toId, 'post')),
    }),
  );
}
