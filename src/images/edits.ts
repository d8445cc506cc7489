import type { Sharp } from 'sharp';
import { badInput } from '../errors.js';
import { fitWithin, type Dimensions } from './dimensions.js';
import { transform, type Picture } from './picture.js';

/** One change, in the pixels of the image as the changes before it have left it. */
export type ImageEdit =
  | { readonly crop: Dimensions & { readonly x: number; readonly y: number } }
  | { readonly rotate: number }
  | { readonly flip: 'horizontal' | 'vertical' }
  | { readonly scale: Partial<Dimensions> };

export async function applyEdits(picture: Picture, edits: readonly ImageEdit[]): Promise<Picture> {
  let result = picture;
  // sharp has one fixed order of operations, so each edit is a pipeline of its own.
  for (const edit of edits) result = await transform(result, stepFor(edit, result));
  return result;
}

function stepFor(edit: ImageEdit, size: Dimensions): (image: Sharp) => Sharp {
  const described = `the image, which is ${size.width}×${size.height} at that step`;
  if ('flip' in edit) return (image) => (edit.flip === 'vertical' ? image.flip() : image.flop());
  if ('rotate' in edit) {
    if (edit.rotate % 90 !== 0) throw badInput(`An image turns by a multiple of 90 degrees, not by ${edit.rotate}.`);
    return (image) => image.rotate(edit.rotate % 360);
  }
  if ('crop' in edit) {
    const { x, y, width, height } = edit.crop;
    if (Math.min(x, y, width - 1, height - 1) < 0 || x + width > size.width || y + height > size.height) {
      throw badInput(`A crop of ${width}×${height} at ${x},${y} does not lie within ${described}.`);
    }
    return (image) => image.extract({ left: x, top: y, width, height });
  }
  const { width = 0, height = 0 } = edit.scale;
  const scaled = fitWithin(size, { width, height });
  if (width < 0 || height < 0 || (scaled.width === size.width && scaled.height === size.height)) {
    throw badInput(`To scale, give a positive width or height below that of ${described}.`);
  }
  return (image) => image.resize({ ...scaled, fit: 'fill' });
}
