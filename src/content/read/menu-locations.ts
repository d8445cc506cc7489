import { asInteger, asRecord } from '../../formats/php.js';
import type { Site } from '../../site/site.js';

/** Each location with the ID of its menu, or 0. If the config names none, they are those that the theme had filled. */
export function menuLocationsOf(site: Site): ReadonlyMap<string, number> {
  const filled = asRecord(asRecord(site.optionValue(`theme_mods_${site.option('stylesheet')}`)).nav_menu_locations);
  const names = site.menuLocations.length > 0 ? site.menuLocations : Object.keys(filled);
  return new Map(names.map((name) => [name, asInteger(filled[name])]));
}
