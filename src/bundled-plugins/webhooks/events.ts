import type { Change, PluginContext } from '../../index.js';

/** One entry of a call's `changes`. `site` stands for anything at all. */
export interface ChangeEvent {
  readonly kind: Change['kind'];
  readonly id?: number | string;
  readonly action?: 'created' | 'updated' | 'deleted';
  readonly type?: string;
  readonly url?: string;
}

const MOST_EVENTS = 500;
const EVERYTHING: ChangeEvent[] = [{ kind: 'site' }];

/** These have no page of their own, but show on others. */
const PARTS_OF_PAGES = ['nav_menu_item', 'product_variation', 'wp_block'];

/** The changes that a visitor could notice. A draft or a held comment is no reason to rebuild. */
export async function publicEvents(changes: readonly Change[], context: PluginContext): Promise<ChangeEvent[]> {
  if (changes.some(({ kind }) => kind === 'site')) return EVERYTHING;
  const [visitor, system] = await Promise.all([context.actingAs('visitor'), context.actingAs('system')]);
  if (await isHeldComment(changes, visitor)) return [];
  const events = await Promise.all(changes.map((change) => eventOf(change, visitor, system)));
  return merge(events.filter((event) => event !== undefined));
}

/** A new comment counts as a change to its post too, so without this every spammer could start a rebuild. */
async function isHeldComment(changes: readonly Change[], visitor: PluginContext): Promise<boolean> {
  const [comment, ...rest] = changes.filter(({ kind }) => kind !== 'plugin');
  if (comment?.kind !== 'comment' || comment.action !== 'created') return false;
  return rest.length === 1 && rest[0]?.kind === 'post' && !(await visitor.getComment(comment.id));
}

async function eventOf(
  change: Change,
  visitor: PluginContext,
  system: PluginContext,
): Promise<ChangeEvent | undefined> {
  switch (change.kind) {
    case 'post': {
      const { kind, id, action, before } = change;
      const [shown, post] = await Promise.all([visitor.getPost(id), system.getPost(id)]);
      const type = post?.type ?? change.type ?? before?.type ?? '';
      const isPart = PARTS_OF_PAGES.includes(type);
      if (!isPart && !visitor.site.postTypes.get(type)?.public) return undefined;
      if (isPart && post?.status === 'publish') return { kind, id, action, type };
      const wasShown = before && ['publish', 'inherit'].includes(before.status);
      // To a visitor, a post comes when it is published and goes when it no longer is.
      if (!shown) return wasShown ? { kind, id, action: 'deleted', type } : undefined;
      return { kind, id, action: before && !wasShown ? 'created' : action, type, url: await visitor.linkOf(shown) };
    }
    case 'term': {
      const { kind, id, action, type } = change;
      if (change.countBy === 0) return undefined;
      const term = await visitor.getTerm(id);
      const hasPage = term && visitor.site.taxonomies.get(term.taxonomy)?.public;
      return { kind, id, action, type: term?.taxonomy ?? type, url: hasPage ? await visitor.linkOf(term) : undefined };
    }
    case 'comment':
    case 'user': {
      const { kind, id, action } = change;
      return (await (kind === 'user' ? visitor.getUser(id) : visitor.getComment(id))) && { kind, id, action };
    }
    case 'option':
      return change.id.startsWith('_') ? undefined : change;
    case 'plugin':
    case 'site':
      return undefined;
  }
}

/** One event for each thing, from events in the order they happened. */
export function merge(events: readonly ChangeEvent[]): ChangeEvent[] {
  const latest = new Map<string, ChangeEvent>();
  for (const event of events) {
    if (event.kind === 'site') return EVERYTHING;
    const key = `${event.kind}:${event.id}`;
    const isNew = latest.get(key)?.action === 'created' && event.action === 'updated';
    latest.set(key, isNew ? { ...event, action: 'created' } : event);
  }
  return latest.size > MOST_EVENTS ? EVERYTHING : [...latest.values()];
}
