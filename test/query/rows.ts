import { findPosts } from '../../src/content/find/find-posts.js';
import { addMeta } from '../../src/store/meta.js';
import { addPostTerms, posts } from '../../src/store/posts.js';
import { write } from '../../src/store/write.js';

const DATE = '2024-01-01 12:00:00';

/** Stores posts as they are given, and resolves to their IDs. `meta` may give a key a list of values. */
export function addPosts(site, list) {
  return write(site.system(), async (tx) => {
    const ids = [];
    for (const { meta = {}, terms = [], ...fields } of list) {
      const { id } = await posts.insert(tx, { type: 'post', status: 'publish', date: DATE, modified: DATE, ...fields });
      for (const [key, values] of Object.entries(meta)) {
        for (const value of [values].flat()) await addMeta(tx, 'post', id, key, value);
      }
      await addPostTerms(tx, id, terms);
      ids.push(id);
    }
    return ids;
  });
}

/** The IDs that a query finds for a login, or for a visitor, without sticky posts or paging unless it says so. */
export async function idsOf(site, args, login) {
  const scope = login === 'system' ? site.system() : await site.scope(login);
  return (await findPosts(scope, { ignore_sticky_posts: true, posts_per_page: -1, ...args })).ids();
}
