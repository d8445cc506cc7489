import { randomUUID } from 'node:crypto';
import { definePlugin, type PluginContext } from '../../index.js';
import { deliver, type Delivery } from './deliver.js';
import { merge, publicEvents, type ChangeEvent } from './events.js';
import { keyOf, readSettings, type Settings } from './settings.js';

// Each write stores its events under a key of its own, so that two at once lose none. A job then gathers them.
const PENDING = 'pending:';

export default definePlugin({
  slug: 'webhooks',
  version: '1.0.0',
  description: 'Sends signed calls when public content changes, for rebuilding a front end.',

  setup(api) {
    const settings = readSettings(api.settings);

    api.addAction('pressgate_changes', async (changes, context) => {
      const events = await publicEvents(changes, context);
      if (events.length === 0) return;
      const now = Date.now();
      await context.store.set(`${PENDING}${now}:${randomUUID()}`, events);
      // Fixed periods, since a wait that each write began anew would never end on a busy site.
      const period = Math.max(1, Math.round(settings.mergeSeconds * 1000));
      const end = Math.ceil(now / period) * period;
      await context.enqueue('gather', null, { key: `gather:${end}`, runAt: new Date(end) });
    });

    api.addJob('gather', { run: (_payload, context) => context.transaction((tx) => gather(tx, settings)) });

    api.addJob<Delivery>('deliver', {
      async run(delivery, { log }) {
        const endpoint = settings.endpoints[delivery.endpoint];
        if (endpoint) await deliver(delivery, endpoint, settings.timeoutSeconds);
        else log.warn(`Dropped a call to "${delivery.endpoint}", which the settings no longer name`);
      },
    });
  },

  activate: ({ settings }) => Object.values(readSettings(settings).endpoints).forEach(keyOf),
  deactivate: ({ store }) => store.take(PENDING),
});

async function gather(context: PluginContext, { endpoints, attempts }: Settings): Promise<void> {
  const events = merge([...(await context.store.take<ChangeEvent[]>(PENDING)).values()].flat());
  for (const [endpoint, { kinds }] of Object.entries(endpoints)) {
    const changes = events.filter(({ kind }) => kind === 'site' || kinds.some((wanted) => wanted === kind));
    if (changes.length === 0) continue;
    const data = { site: context.site.home, changes };
    const body = JSON.stringify({ type: 'content.changed', timestamp: new Date().toISOString(), data });
    const delivery: Delivery = { endpoint, id: `msg_${randomUUID()}`, body };
    await context.enqueue('deliver', delivery, { maxAttempts: attempts });
  }
}
