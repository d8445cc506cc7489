import type Sharp from 'sharp';

/** Loaded on first use, since most commands and requests never touch a pixel. */
export async function loadSharp(): Promise<typeof Sharp> {
  const { default: sharp } = await import('sharp');
  // Its cache would hold decoded images, and temporary files open, for inputs that never come again.
  sharp.cache(false);
  return sharp;
}
