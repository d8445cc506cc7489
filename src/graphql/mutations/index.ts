import type { SchemaKit } from '../builder.js';
import { isExposed } from '../type-names.js';
import { defineCommentMutations } from './comments.js';
import { definePostMutations } from './posts.js';
import { defineSettingsMutation } from './settings.js';
import { defineTermMutations } from './terms.js';

/** The media library and the shop define the mutations of these. */
const OTHERS_TYPES = ['attachment', 'product', 'product_variation'];

export function defineContentMutations(kit: SchemaKit): void {
  for (const type of kit.site.postTypes.values()) {
    if (isExposed(type) && !OTHERS_TYPES.includes(type.name)) definePostMutations(kit, type);
  }
  for (const taxonomy of kit.site.taxonomies.values()) if (isExposed(taxonomy)) defineTermMutations(kit, taxonomy);
  defineCommentMutations(kit);
  defineSettingsMutation(kit);
}
