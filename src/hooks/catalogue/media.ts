import type { Post } from '../../db/rows.js';
import type { PhpRecord } from '../../formats/php.js';
import type { ImageMeta } from '../../images/image-meta.js';
import type { SizeRules } from '../../images/size-rules.js';

export interface MediaActions {
  /** An upload became an attachment. Its files and metadata are stored. */
  add_attachment: [post: Post];
  /** An attachment's details, image or sizes were changed. */
  edit_attachment: [post: Post];
}

export interface MediaFilters {
  /** The address of an attached file. Those of its sizes follow from it, so this is where a CDN goes. */
  wp_get_attachment_url: [url: string, attachmentId: number];
  /** A received file, before it is looked at. A listener may rename it, or refuse it by throwing. */
  wp_handle_upload_prefilter: [file: { readonly name: string; readonly path: string }];
  /** An upload's cleaned name, before it is made unique. What a listener returns is cleaned again. */
  sanitize_file_name: [name: string, given: string];
  /** What was read from an upload's EXIF, IPTC and XMP. */
  wp_read_image_metadata: [meta: ImageMeta, path: string];
  /** The longest side that an upload may have before a scaled copy is attached in its place. 0 for no limit. */
  big_image_size_threshold: [pixels: number, width: number, height: number];
  /** The sizes that are about to be made of an image, by name. */
  intermediate_image_sizes_advanced: [sizes: SizeRules, width: number, height: number];
  /** The quality, from 1 to 100, at which an image's sizes are saved. */
  wp_editor_set_quality: [quality: number, mimeType: string];
  /** An attachment's metadata, about to be stored after an upload, or after an edit or regeneration. */
  wp_generate_attachment_metadata: [metadata: PhpRecord, attachmentId: number, context: 'create' | 'update'];
}
