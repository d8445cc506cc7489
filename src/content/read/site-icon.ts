import type { Post } from '../../db/rows.js';
import { imageSource } from '../../images/responsive.js';
import { attachmentOf } from '../../media/attachment.js';
import type { Scope } from '../../store/scope.js';
import { loadVisiblePost } from '../find/visible-posts.js';

export async function siteIcon(scope: Scope): Promise<Post | undefined> {
  const icon = await loadVisiblePost(scope, Number.parseInt(scope.site.option('site_icon'), 10) || 0);
  return icon?.type === 'attachment' ? icon : undefined;
}

/** The address of the icon's smallest file that is wide enough. From 512 pixels on, it is the whole image. */
export async function siteIconUrl(scope: Scope, width: number): Promise<string | undefined> {
  const icon = await siteIcon(scope);
  if (!icon) return undefined;
  const image = await attachmentOf(scope, icon);
  const [smallest] = image.metadata.sizes.filter((size) => size.width >= width).sort((a, b) => a.width - b.width);
  return imageSource(scope.site, image, width < 512 ? smallest?.name : undefined)?.url;
}
