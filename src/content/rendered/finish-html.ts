import { loadAttachment } from '../../media/attachment.js';
import { completeImages, imageIdsIn } from '../../render/image-tags.js';
import { updateAddresses } from '../../render/site-addresses.js';
import { convertSmilies } from '../../render/smilies.js';
import type { Scope } from '../../store/scope.js';

export const withSmilies = ({ site }: Scope, html: string): string =>
  ['', '0'].includes(site.option('use_smilies')) ? html : convertSmilies(html);

/** The last steps for any HTML that may hold images. */
export async function finishHtml(scope: Scope, html: string): Promise<string> {
  if (!html.includes('="') && !html.includes("='")) return withSmilies(scope, html);
  const loaded = await Promise.all(imageIdsIn(html).map((id) => loadAttachment(scope, id)));
  const images = new Map(loaded.flatMap((image) => (image ? [[image.id, image]] : [])));
  return withSmilies(scope, completeImages(updateAddresses(html, scope.site, scope.config.publicUrl), images));
}
