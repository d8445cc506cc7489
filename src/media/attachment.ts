import { LRUCache } from 'lru-cache';
import type { Post } from '../db/rows.js';
import { attachmentsOfFile } from '../deletion/file-lookups.js';
import { decodeStored } from '../formats/php.js';
import { parseMetadata, type AttachmentMetadata } from '../images/metadata.js';
import type { ImageFiles } from '../images/responsive.js';
import { keyOfStoredPath, keyOfUrl, uploadUrl } from '../images/urls.js';
import { defineLoader } from '../store/loader.js';
import { loadMeta, type Meta } from '../store/meta.js';
import { posts } from '../store/posts.js';
import { perApp, type Scope } from '../store/scope.js';

export const FILE_KEY = '_wp_attached_file';
export const METADATA_KEY = '_wp_attachment_metadata';
export const BACKUPS_KEY = '_wp_attachment_backup_sizes';
export const ALT_KEY = '_wp_attachment_image_alt';

export interface Attachment extends ImageFiles {
  readonly id: number;
  readonly post: Post;
  readonly meta: Meta;
  /** The storage key of the attached file. Empty if it has none here. */
  readonly file: string;
  readonly alt: string;
}

/** Batched. Undefined for a post of another type. It does not ask who is looking. */
export const loadAttachment = defineLoader((scope, ids: readonly number[]) =>
  Promise.all(
    ids.map(async (id) => {
      const [post, meta] = await Promise.all([posts.load(scope, id), loadMeta(scope, 'post', id)]);
      return post?.type === 'attachment' ? assemble(scope, post, meta) : undefined;
    }),
  ),
);

/** For a caller that has the post already. Batched, and the metadata is parsed once in a scope. */
export function attachmentOf(scope: Scope, post: Post): Promise<Attachment> {
  let attachment = scope.loaders.get(post) as Promise<Attachment> | undefined;
  if (!attachment) {
    attachment = loadMeta(scope, 'post', post.id).then((meta) => assemble(scope, post, meta));
    scope.loaders.set(post, attachment);
  }
  return attachment;
}

// Unserializing is a fifth of the work of a page of images. The key is the stored text, so no entry can be out of date.
const parsedMetadata = perApp(
  () =>
    new LRUCache<string, AttachmentMetadata>({
      maxSize: 2_000_000,
      sizeCalculation: (_metadata, text) => text.length + 100,
      memoMethod: (text) => parseMetadata(decodeStored(text)),
    }),
);

async function assemble(scope: Scope, post: Post, meta: Meta): Promise<Attachment> {
  const stored = keyOfStoredPath(meta.text(FILE_KEY) ?? '');
  const file = /^https?:\/\//.test(stored) ? '' : stored;
  const url = file ? uploadUrl(scope.config.publicUrl, file) : stored || post.guid;
  return {
    id: post.id,
    post,
    meta,
    file,
    url: await scope.hooks.applyFilters(scope, 'wp_get_attachment_url', url, post.id),
    mimeType: post.mimeType,
    alt: meta.text(ALT_KEY) ?? '',
    metadata: parsedMetadata(scope.services).memo(meta.text(METADATA_KEY) ?? ''),
  };
}

/** The attachment that has the file at this address, in any size and on any host. It does not ask who is looking. */
export async function attachmentIdAt(scope: Scope, url: string): Promise<number | undefined> {
  const key = keyOfUrl(url);
  const ids = key && !key.includes('\0') ? await attachmentsOfFile(scope, key) : [];
  if (ids.length < 2) return ids[0];
  const owners = await Promise.all(ids.map((id) => loadAttachment(scope, id)));
  return owners.find((owner) => owner?.file === key)?.id ?? ids[0];
}
