import path from 'node:path';
import type { PhpRecord } from '../formats/php.js';
import { storedSize, type SizeFile } from '../images/metadata.js';
import { baseName } from '../images/urls.js';
import type { NewFile } from './file-claims.js';
import type { Variants } from './image-work.js';

/** A storage key in two parts: `2024/05/pier` and `.jpg`. */
export interface KeyParts {
  readonly stem: string;
  readonly extension: string;
}

export function splitKey(key: string): KeyParts {
  const extension = path.posix.extname(key);
  return { stem: key.slice(0, key.length - extension.length), extension };
}

/** Names each size as WordPress does. Sizes of equal dimensions share a file. */
export function sizeFiles({ stem, extension }: KeyParts, variants: Variants): { files: NewFile[]; sizes: SizeFile[] } {
  const keyOf = ({ width, height }: Variants['sizes'][number]): string => `${stem}-${width}x${height}${extension}`;
  const bytes = new Map(variants.sizes.map((size) => [keyOf(size), size.bytes]));
  return {
    files: [...bytes].map(([key, content]) => ({ key, content })),
    sizes: variants.sizes.map((size) => ({
      name: size.name,
      file: baseName(keyOf(size)),
      width: size.width,
      height: size.height,
      mimeType: variants.mimeType,
      fileSize: bytes.get(keyOf(size))?.length,
    })),
  };
}

export const storedSizes = (sizes: readonly SizeFile[]): PhpRecord =>
  Object.fromEntries(sizes.map((size) => [size.name, storedSize(size)]));
