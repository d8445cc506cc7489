import { notFound } from '../../errors.js';
import { unescapeOnce } from '../../references/decode-text.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { attachmentsOfFile } from '../file-lookups.js';
import { findUses } from './find-uses.js';
import { showUses, type ShownUse } from './show-uses.js';

/** Every use of the attachment that has this ID, or a file at this path or address, however many there are. */
export async function allUsesOf(scope: Scope, name: string): Promise<readonly ShownUse[]> {
  const key = unescapeOnce(name.replace(/^.*\/wp-content\/uploads\/|[?#].*$/g, ''));
  const [id = 0] = /^\d{1,15}$/.test(name) ? [Number(name)] : await attachmentsOfFile(scope, key);
  const attachment = await posts.load(scope, id);
  if (attachment?.type !== 'attachment') throw notFound(`No attachment has the ID or the file "${name}".`);
  const [found] = await findUses(scope, [attachment], { limit: 2 ** 30 });
  return found ? (await showUses(scope, found)).uses : [];
}
