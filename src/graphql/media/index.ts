import type { SchemaKit } from '../builder.js';
import { defineEditMediaItem } from './edit-media-item.js';
import { defineFileFields } from './file-fields.js';
import { defineRenditionFields } from './rendition-fields.js';
import { defineSaveMediaItem } from './save-media-item.js';

export function defineMedia(kit: SchemaKit): void {
  defineFileFields(kit);
  defineRenditionFields(kit);
  defineSaveMediaItem(kit);
  defineEditMediaItem(kit);
}
