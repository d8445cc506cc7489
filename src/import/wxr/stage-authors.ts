import { slugify } from '../../formats/slug.js';
import type { WxrRecord } from '../../formats/wxr/vocabulary.js';
import type { Run } from '../source.js';
import { replaceHandles, type Directory } from './directory.js';
import { idOf, metaOf, word } from './fields.js';

export function declareAuthor(authors: Directory, record: WxrRecord): void {
  const login = word(record, 'wp:author_login');
  if (login) authors.declare(login.toLowerCase(), idOf(record, 'wp:author_id'), record);
}

/** The handle of an item's author, or 0. */
export function mentionAuthor(authors: Directory, item: WxrRecord): number {
  const login = word(item, 'dc:creator');
  if (!login) return idOf(item, 'pressgate:author_id');
  return authors.mention(login.toLowerCase(), { ...item, fields: { 'wp:author_login': login }, children: [] });
}

/** An export file has no passwords, and unless it is our own no roles, so its authors cannot sign in. */
export async function stageAuthors({ tx: { sql }, staging, repaired }: Run, authors: Directory): Promise<void> {
  const local = await sql<{ login: string; id: number }[]>`select login, id from users`;
  await authors.number(sql, new Map(local.map(({ login, id }) => [login.toLowerCase(), id])));
  await replaceHandles(sql, authors, 'staged_posts', 'author_id');

  for (const { id, record, declared } of authors.entries.values()) {
    const login = word(record, 'wp:author_login');
    const { fields } = record;
    staging.addRecord('users', {
      id,
      login,
      slug: fields['pressgate:slug'] ?? (slugify(login) || `user-${id}`),
      email: word(record, 'wp:author_email'),
      display_name: fields['wp:author_display_name'] || login,
      url: fields['pressgate:url'],
      registered: fields['pressgate:registered'],
    });
    const names = [
      { key: 'nickname', value: login },
      { key: 'first_name', value: fields['wp:author_first_name'] ?? '' },
      { key: 'last_name', value: fields['wp:author_last_name'] ?? '' },
    ];
    for (const pair of 'pressgate:slug' in fields ? metaOf(record, 'pressgate:usermeta') : names)
      staging.addRecord('user_meta', { owner_id: id, ...pair });
    if (declared) continue;
    staging.addOutline('user', id);
    repaired.add('authors that the file uses but does not declare', login);
  }
  await staging.flush();
}
