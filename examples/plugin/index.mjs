// @ts-check
import { definePlugin, PressgateError } from 'pressgate';
import { z } from 'zod';

export default definePlugin({
  slug: 'pinned',
  version: '1.0.0',
  description: 'Lets editors pin a post, which then cannot be trashed.',

  setup(api) {
    api.extendSchema((builder) => {
      builder.interfaceField('ContentNode', 'isPinned', (t) =>
        t.boolean({
          description: 'Whether an editor has pinned it.',
          resolve: async (post, _args, { store }) => (await store.get(`pin:${post.id}`)) === true,
        }),
      );
    });

    api.addRoute('pinned/v1', '/pins/(?P<id>\\d+)', {
      methods: ['PUT', 'DELETE'],
      args: { id: z.coerce.number().int() },
      async handle({ id }, { method }, context) {
        if (!context.viewer.can('edit_others_posts')) throw new PressgateError('FORBIDDEN', 'Only editors can pin.');
        if (!(await context.getPost(id))) throw new PressgateError('NOT_FOUND', `There is no post ${id}.`);
        await context.store.set(`pin:${id}`, method === 'PUT' ? true : undefined);
        return { body: { id, pinned: method === 'PUT' } };
      },
    });

    api.addFilter('pre_trash_post', async (veto, post, { store }) =>
      (await store.get(`pin:${post.id}`)) ? 'It is pinned.' : veto,
    );
    api.addAction('deleted_post', (post, { store }) => store.set(`pin:${post.id}`, undefined));
  },
});
