export interface Dimensions {
  readonly width: number;
  readonly height: number;
}

export type CropPosition = readonly ['left' | 'center' | 'right', 'top' | 'center' | 'bottom'];

/** The box of an image size. A side of 0 is unlimited. */
export interface SizeRule extends Dimensions {
  readonly crop: boolean | CropPosition;
}

/** WordPress takes two sizes for the same if no side differs by more than a pixel. */
export const nearlyEqual = (a: Dimensions, b: Dimensions): boolean =>
  Math.abs(a.width - b.width) <= 1 && Math.abs(a.height - b.height) <= 1;

/** The image shrunk in proportion until it fits the box, with WordPress's rounding. */
export function fitWithin(image: Dimensions, box: Dimensions): Dimensions {
  const needed = (side: keyof Dimensions): number =>
    box[side] > 0 && image[side] > box[side] ? box[side] / image[side] : 1;
  const ratios = [needed('width'), needed('height')];
  const gentle = Math.max(...ratios);
  // The gentler ratio wins when rounding makes it fit too.
  const fits = Math.round(image.width * gentle) <= box.width && Math.round(image.height * gentle) <= box.height;
  const ratio = fits ? gentle : Math.min(...ratios);

  function scaled(side: keyof Dimensions): number {
    if (image[side] === 0) return 0;
    const length = Math.max(1, Math.round(image[side] * ratio));
    return needed(side) < 1 && length === box[side] - 1 ? box[side] : length;
  }
  return { width: scaled('width'), height: scaled('height') };
}

/** The dimensions of the file that WordPress makes for a size. It makes none that is larger, or nearly the same. */
export function resizedDimensions(image: Dimensions, rule: SizeRule): Dimensions | undefined {
  const limited = (['width', 'height'] as const).filter((side) => rule[side] > 0);
  if (limited.every((side) => image[side] < rule[side])) return undefined;
  const result = rule.crop ? croppedTo(image, rule) : fitWithin(image, rule);
  return nearlyEqual(result, image) ? undefined : result;
}

function croppedTo(image: Dimensions, box: Dimensions): Dimensions {
  const aspect = image.width / image.height;
  const width = Math.min(box.width, image.width);
  const height = Math.min(box.height, image.height);
  return {
    width: width || Math.max(1, Math.round(height * aspect)),
    height: height || Math.max(1, Math.round(width / aspect)),
  };
}

/** Whether one is the other scaled, to within a pixel. */
export function sameShape(a: Dimensions, b: Dimensions): boolean {
  const [larger, smaller] = a.width > b.width ? [a, b] : [b, a];
  return nearlyEqual(fitWithin(larger, { width: smaller.width, height: 0 }), smaller);
}
