import { deleteContent } from '../../deletion/delete-content.js';
import { emptyTrash } from '../../deletion/empty-trash.js';
import { restoreContent } from '../../deletion/restore-content.js';
import type { SchemaKit } from '../builder.js';
import { parseId } from '../relay/global-id.js';
import { defineMutation } from '../relay/mutation.js';
import { withoutNulls } from '../relay/nulls.js';
import { outcomeFields, outcomeInputs } from './outcome.js';

const IDS = 'Up to 1,000 global IDs or database IDs, of any post types.';
const parseAll = (ids: readonly string[]): number[] => ids.map((id) => parseId(id, 'post'));

export function defineBulkMutations(kit: SchemaKit): void {
  defineMutation(kit, 'deleteContent', {
    description: 'Trashes or deletes many posts, all of them or none. An image that only they share goes with them.',
    input: (t) => ({
      ids: t.idList({ required: true, description: IDS }),
      forceDelete: t.boolean({
        description: 'Deletes them for good, where otherwise they go to the trash. Media needs it.',
      }),
      ignoreUses: t.boolean({ description: 'Deletes the media items among the IDs even if they are in use.' }),
      ignoreEditLock: t.boolean({ description: 'Goes ahead even if someone else has one open in an editor.' }),
      ...outcomeInputs(kit, t),
    }),
    async resolve(input, context) {
      const { ids, forceDelete, ignoreEditLock, ...rest } = withoutNulls(input);
      const options = { ...rest, force: forceDelete, respectEditLock: !ignoreEditLock };
      return { ...(await deleteContent(context, parseAll(ids), options)), dryRun: input.dryRun ?? false };
    },
    payload: (t) => outcomeFields(kit, t),
  });

  defineMutation(kit, 'emptyTrash', {
    description: 'Deletes for good what you may delete of the trash, up to 1,000 posts in one call.',
    input: (t) => ({
      contentTypes: t.stringList({ description: 'Only these post types, by name.' }),
      ...outcomeInputs(kit, t),
    }),
    async resolve(input, context) {
      const { contentTypes, ...rest } = withoutNulls(input);
      return { ...(await emptyTrash(context, { ...rest, types: contentTypes })), dryRun: input.dryRun ?? false };
    },
    payload: (t) => ({
      remaining: t.exposeInt('remaining', {
        nullable: false,
        description: 'How many posts are left for another call.',
      }),
      ...outcomeFields(kit, t),
    }),
  });

  defineMutation(kit, 'restoreContent', {
    description: 'Takes posts out of the trash and brings deleted media back, all of them or none.',
    input: (t) => ({
      ids: t.idList({ required: true, description: IDS }),
      toPreviousStatus: t.boolean({
        description: 'Gives each post the status it had, where otherwise it becomes a draft.',
      }),
    }),
    resolve: async ({ ids, toPreviousStatus }, context) => ({
      nodes: await restoreContent(context, parseAll(ids), { toPreviousStatus: toPreviousStatus ?? false }),
    }),
    payload: (t) => ({
      nodes: t.field({
        type: ['ContentNode'],
        nullable: false,
        description: 'What was restored.',
        resolve: ({ nodes }) => nodes,
      }),
    }),
  });
}
