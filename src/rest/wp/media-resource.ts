import { renderExcerpt, renderText } from '../../content/rendered/index.js';
import type { Post } from '../../db/rows.js';
import { isImage } from '../../images/responsive.js';
import { baseName, siblingUrl } from '../../images/urls.js';
import { attachmentOf, type Attachment } from '../../media/attachment.js';
import { isLocked } from '../../content/rendered/password.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { textOf, type Fields, type Resource } from '../present.js';
import { postResource } from './post-resource.js';

const MEDIA_FIELDS: Fields<Post> = {
  description: [
    'view',
    async (post, view) =>
      textOf(view, post.content, isLocked(view.scope, post) ? '' : await renderText(view.scope, post.content, post)),
  ],
  caption: ['embed', async (post, view) => textOf(view, post.excerpt, (await renderExcerpt(view.scope, post)) ?? '')],
  alt_text: ['embed', async (post, { scope }) => (await attachmentOf(scope, post)).alt],
  media_type: ['embed', (post) => (isImage(post) ? 'image' : 'file')],
  mime_type: ['embed', (post) => post.mimeType],
  media_details: ['embed', async (post, { scope }) => details(await attachmentOf(scope, post))],
  post: ['view', (post) => post.parentId || null],
  source_url: ['embed', async (post, { scope }) => (await attachmentOf(scope, post)).url],
};

export const mediaResource = (site: Site, type: PostType): Resource<Post> => postResource(site, type, MEDIA_FIELDS);

/** The stored metadata, with an address for each size, and the whole image as one more. */
function details(attachment: Attachment): object {
  const { url, file, mimeType, metadata } = attachment;
  const { width, height, sizes, stored } = metadata;
  if (Object.keys(stored).length === 0) return {};
  const listed = sizes.map((size): [string, object] => [
    size.name,
    {
      file: size.file,
      width: size.width,
      height: size.height,
      filesize: size.fileSize,
      mime_type: size.mimeType,
      source_url: siblingUrl(url, size.file),
    },
  ]);
  if (listed.length > 0 && isImage(attachment)) {
    listed.push(['full', { file: baseName(file), width, height, mime_type: mimeType, source_url: url }]);
  }
  return { ...stored, sizes: Object.fromEntries(listed) };
}
