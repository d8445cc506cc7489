import { encode, finish, transform, type Picture } from './picture.js';

/** What a client can show while the image loads. */
export interface Preview {
  /** A `data:` URL of a WebP image, at most 16 pixels a side. */
  readonly placeholder: string;
  /** As `#rrggbb`. Null for an image that is all transparent. */
  readonly color: string | null;
}

const box = (side: number) => ({ width: side, height: side, fit: 'inside', withoutEnlargement: true }) as const;

export async function makePreview(picture: Picture): Promise<Preview> {
  const small = await transform(picture, (image) => image.resize(box(64)));
  // Both are in sRGB, with no profile attached.
  const { bytes } = await encode(small.read({ srgb: true }).resize(box(16)), 'webp', 40);
  const pixels = await finish(small.read({ srgb: true }).toColourspace('srgb').ensureAlpha().raw());
  return { placeholder: `data:image/webp;base64,${bytes.toString('base64')}`, color: dominantColor(pixels.bytes) };
}

/** The mean of the largest group of like pixels. sharp's own would count the transparent ones. */
function dominantColor(rgba: Buffer): string | null {
  const groups = new Map<number, number[]>();
  for (let at = 0; at < rgba.length; at += 4) {
    if (rgba.readUInt8(at + 3) < 128) continue;
    const key = rgba.readUIntBE(at, 3) & 0xe0e0e0;
    if (!groups.get(key)?.push(at)) groups.set(key, [at]);
  }
  const [largest] = [...groups.values()].sort((a, b) => b.length - a.length);
  if (!largest) return null;
  const mean = (channel: number): number =>
    Math.round(largest.reduce((sum, at) => sum + rgba.readUInt8(at + channel), 0) / largest.length);
  return `#${Buffer.from([0, 1, 2].map(mean)).toString('hex')}`;
}
