import { UPLOADS_PATH } from '../images/urls.js';
import type { Site } from '../site/site.js';

/**
 * Content holds the addresses that it was written with. Uploads are now served from `publicUrl`, and a site that has
 * moved to HTTPS still has links to itself without.
 */
export function updateAddresses(html: string, site: Site, publicUrl: string): string {
  let result = html;
  if (html.includes(UPLOADS_PATH)) {
    for (const base of new Set([site.home, site.option('siteurl').replace(/\/$/, '') || site.home])) {
      const uploads = base.replace(/^https?:/, '') + UPLOADS_PATH;
      for (const old of [`http:${uploads}`, `https:${uploads}`]) {
        if (old !== publicUrl + UPLOADS_PATH) result = result.replaceAll(old, () => publicUrl + UPLOADS_PATH);
      }
    }
  }
  if (site.option('https_migration_required') !== '1' || !site.home.startsWith('https:')) return result;
  return result.replaceAll(site.home.replace('https:', 'http:'), () => site.home);
}
