import type { Post } from '../db/rows.js';
import { asInteger, asList, decodeStored, encodeStored } from '../formats/php.js';
import { lockOption, setOption } from '../store/options.js';
import type { Writer } from '../store/write.js';
import { idsOf } from './lock-posts.js';

/** As in WordPress, a post that is trashed or deleted stops being sticky, the front page or the posts page. */
export async function releaseFromSettings(tx: Writer, gone: readonly Post[], { forGood = false } = {}): Promise<void> {
  const ids = new Set(idsOf(gone));
  for (const name of ['page_on_front', 'page_for_posts', ...(forGood ? ['wp_page_for_privacy_policy'] : [])]) {
    if (!ids.has(Number(tx.site.option(name)))) continue;
    await setOption(tx, name, '0');
    if (name === 'page_on_front') await setOption(tx, 'show_on_front', 'posts');
  }
  if (tx.site.stickyPostIds.some((id) => ids.has(id))) {
    const sticky = asList(decodeStored((await lockOption(tx, 'sticky_posts')) ?? '')).map(asInteger);
    await setOption(tx, 'sticky_posts', encodeStored(sticky.filter((id) => !ids.has(id))));
  }
}
