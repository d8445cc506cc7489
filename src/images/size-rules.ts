import { asInteger } from '../formats/php.js';
import type { Site } from '../site/site.js';
import type { SizeRule } from './dimensions.js';

export type SizeRules = Readonly<Record<string, SizeRule>>;

// In the order that WordPress makes them, which is also their order in a srcset.
const FROM_OPTIONS = ['medium', 'large', 'thumbnail', 'medium_large'];
const FIXED: SizeRules = {
  '1536x1536': { width: 1536, height: 1536, crop: false },
  '2048x2048': { width: 2048, height: 2048, crop: false },
};

/** The box of one named size. The config overrides the site's options. */
export function sizeRule(site: Site, name: string): SizeRule | undefined {
  if (Object.hasOwn(site.imageSizes, name)) return site.imageSizes[name];
  if (Object.hasOwn(FIXED, name)) return FIXED[name];
  if (!FROM_OPTIONS.includes(name)) return undefined;
  return {
    width: asInteger(site.option(`${name}_size_w`)),
    height: asInteger(site.option(`${name}_size_h`)),
    crop: asInteger(site.option(`${name}_crop`)) !== 0,
  };
}

/** Every size of the site, by name. */
export function sizeRules(site: Site): SizeRules {
  const names = [...FROM_OPTIONS, ...Object.keys(FIXED), ...Object.keys(site.imageSizes)];
  return Object.fromEntries(names.map((name) => [name, sizeRule(site, name) as SizeRule]));
}
