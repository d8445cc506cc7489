// A plugin as it was written for the first release. Later releases must run it unchanged.
export default {
  slug: 'notebook',
  version: '1.0.0',
  setup(api) {
    api.addJob('note', { run: ({ key, value }, context) => context.store.set(key, value) });
    api.extendSchema((builder) =>
      builder.queryField('note', (t) =>
        t.field({
          type: 'JSON',
          args: { key: t.arg.string({ required: true }) },
          resolve: (_root, { key }, context) => context.store.get(key),
        }),
      ),
    );
  },
  async activate(context) {
    await context.store.set('stored', { tides: [1.5, 'low'] });
    await context.enqueue('note', { key: 'queued', value: 'ran' });
  },
};
