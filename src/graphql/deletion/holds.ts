import { isProtected, registerOutsideUse, releaseOutsideUse, setProtection } from '../../deletion/uses/hold-media.js';
import type { SchemaKit } from '../builder.js';
import { parseId } from '../relay/global-id.js';
import { defineMutation, type InputBuilder } from '../relay/mutation.js';

const ITEM = { type: 'MediaItem', description: 'The media item.' } as const;

const idInput = (t: InputBuilder) =>
  t.id({ required: true, description: 'The media item’s global ID or database ID.' });

const useInputs = (t: InputBuilder) => ({
  id: idInput(t),
  service: t.string({ required: true, description: 'Who holds it, such as "newsletter".' }),
  reference: t.string({ required: true, description: 'The service’s own name for the place, such as "issue/42".' }),
});

/** The ways to keep a media item that nothing on the site uses. */
export function defineHolds(kit: SchemaKit): void {
  kit.builder.objectField('MediaItem', 'isProtected', (t) =>
    t.boolean({
      nullable: false,
      description: 'Whether it is safe from every automatic removal.',
      resolve: ({ id }, _args, context) => isProtected(context, id),
    }),
  );

  defineMutation(kit, 'setMediaItemProtection', {
    description: 'Marks a media item so that it is never removed automatically, or lifts the mark.',
    input: (t) => ({
      id: idInput(t),
      isProtected: t.boolean({ required: true, description: 'Whether to protect it.' }),
    }),
    resolve: async (input, context) => ({
      attachment: await setProtection(context, parseId(input.id, 'post'), input.isProtected),
    }),
    payload: (t) => ({ mediaItem: t.expose('attachment', ITEM) }),
  });

  defineMutation(kit, 'registerMediaUse', {
    description: 'Records that another service uses a media item, so that deletion keeps it. Safe to repeat.',
    input: useInputs,
    resolve: async ({ id, ...use }, context) => ({
      attachment: await registerOutsideUse(context, parseId(id, 'post'), use),
    }),
    payload: (t) => ({ mediaItem: t.expose('attachment', ITEM) }),
  });

  defineMutation(kit, 'releaseMediaUse', {
    description: 'Ends a use that you registered. The media item itself stays. Safe to repeat.',
    input: useInputs,
    resolve: ({ id, ...use }, context) => releaseOutsideUse(context, parseId(id, 'post'), use),
    payload: (t) => ({
      mediaItem: t.expose('attachment', ITEM),
      released: t.exposeBoolean('released', { nullable: false, description: 'False if there was no such use.' }),
    }),
  });
}
