import { badInput } from '../errors.js';
import { encode, type EncodedImage, type ImageFormat, type Picture } from './picture.js';

export const LONGEST_SIDE = 4096;

/** A side of 0 follows from the other. */
export interface RenditionSpec {
  readonly width: number;
  readonly height: number;
  readonly fit: 'cover' | 'contain' | 'fill' | 'inside' | 'outside';
  readonly quality: number;
  readonly format: ImageFormat;
}

export function checkRendition(spec: Partial<RenditionSpec>): void {
  for (const [name, most] of [
    ['width', LONGEST_SIDE],
    ['height', LONGEST_SIDE],
    ['quality', 100],
  ] as const) {
    const value = spec[name];
    if (value !== undefined && (value < 1 || value > most)) {
      throw badInput(`The ${name} of a rendition must be from 1 to ${most}, not ${value}.`);
    }
  }
}

/** An image is never enlarged: a box that is too large for it shrinks, and keeps its shape. */
export function makeRendition(picture: Picture, spec: RenditionSpec): Promise<EncodedImage> {
  const { width, height, fit } = spec;
  const ratios = [width / picture.width, height / picture.height].filter((ratio) => ratio > 0);
  const scale =
    ratios.length === 0 ? 1 : fit === 'contain' || fit === 'inside' ? Math.min(...ratios) : Math.max(...ratios);
  const isBox = ratios.length === 2 && fit !== 'inside' && fit !== 'outside';
  const wanted = isBox ? { width, height } : { width: picture.width * scale, height: picture.height * scale };

  const shrink = Math.max(1, scale, wanted.width / LONGEST_SIDE, wanted.height / LONGEST_SIDE);
  const side = (length: number): number => Math.max(1, Math.round(length / shrink));
  const options = { fit: isBox ? fit : 'fill', background: '#ffffff00' } as const;
  return encode(picture.read().resize(side(wanted.width), side(wanted.height), options), spec.format, spec.quality);
}
