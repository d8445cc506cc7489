export type MediaActions = Record<never, never>;

export interface MediaFilters {
  /** The address of an attached file. Those of its sizes follow from it, so this is where a CDN goes. */
  wp_get_attachment_url: [url: string, attachmentId: number];
}
