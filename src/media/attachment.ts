import type { Post } from '../db/rows.js';
import { attachmentsOfFile } from '../deletion/file-lookups.js';
import { decodeStored } from '../formats/php.js';
import { parseMetadata, type AttachmentMetadata } from '../images/metadata.js';
import type { ImageFiles } from '../images/responsive.js';
import { keyOfStoredPath, keyOfUrl, uploadUrl } from '../images/urls.js';
import { defineLoader } from '../store/loader.js';
import { defineMemo } from '../store/memo.js';
import { loadMeta, type Meta } from '../store/meta.js';
import { posts } from '../store/posts.js';
import type { Scope } from '../store/scope.js';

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

// Unserializing is a fifth of the work of a page of images.
const rememberMetadata = defineMemo<AttachmentMetadata>(3_000_000);

function assemble(scope: Scope, post: Post, meta: Meta): Attachment | Promise<Attachment> {
  const stored = keyOfStoredPath(meta.text(FILE_KEY) ?? '');
  const file = /^https?:\/\//.test(stored) ? '' : stored;
  const text = meta.text(METADATA_KEY) ?? '';
  const attachment: Attachment = {
    id: post.id,
    post,
    meta,
    file,
    url: file ? uploadUrl(scope.config.publicUrl, file) : stored || post.guid,
    mimeType: post.mimeType,
    alt: meta.text(ALT_KEY) ?? '',
    metadata: rememberMetadata(scope.services, post.id, [text], () => parseMetadata(decodeStored(text))),
  };
  return scope.hooks.has('wp_get_attachment_url') ? withFilteredUrl(scope, attachment) : attachment;
}

const withFilteredUrl = async (scope: Scope, attachment: Attachment): Promise<Attachment> => ({
  ...attachment,
  url: await scope.hooks.applyFilters(scope, 'wp_get_attachment_url', attachment.url, attachment.id),
});

/** The attachment that has the file at this address, in any size and on any host. It does not ask who is looking. */
export async function attachmentIdAt(scope: Scope, url: string): Promise<number | undefined> {
  const key = keyOfUrl(url);
  const ids = key && !key.includes('\0') ? await attachmentsOfFile(scope, key) : [];
  if (ids.length < 2) return ids[0];
  const owners = await Promise.all(ids.map((id) => loadAttachment(scope, id)));
  return owners.find((owner) => owner?.file === key)?.id ?? ids[0];
}
