import { lookup } from 'mime-types';
import { removeAccents } from '../../formats/slug.js';
import { splitKey, type KeyParts } from '../size-files.js';
import type { FileType } from './detect-type.js';

const UNSAFE = /[?[\]/\\=<>:;,'"&$#*()|~`!{}%+’«»”“\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;
const HARMLESS_EXTENSION = /^(jpe?g|png|gif|webp|avif|heic|bmp|tiff?|ico|pdf|mp[34]|mov|wav|txt|csv|docx?|zip|psd)$/i;
// File systems allow 255, and a name may yet get a number, an edit's mark and a size.
const LONGEST_STEM_BYTES = 180;
const GENERATED = /-(\d+x\d+|scaled|rotated|e\d{13})$/;

/** The name without its extension. The end of "Version 1.2" is not one. */
export function withoutExtension(name: string): string {
  const { stem, extension } = splitKey(name);
  return lookup(extension) || /^\.(php|jfif)$/i.test(extension) ? stem : name;
}

/** A name that is safe in a path and an address, as WordPress would clean it, with an extension that fits the type. */
export function cleanFileName(given: string, type: FileType, locale = ''): KeyParts {
  const name = removeAccents(given.normalize(), locale)
    .replace(/[\p{Zs}\t\r\n]/gu, ' ')
    .replace(UNSAFE, '')
    .replace(/\.{2,}/g, '.')
    .replace(/[ -]+/g, '-')
    .replace(/^[-._]+|[-._]+$/g, '');
  const extension = type.extensions.find((known) => `.${name}`.toLowerCase().endsWith(`.${known}`));
  const stem = extension ? name.slice(0, -extension.length - 1) : withoutExtension(name);

  // Apache would run "shell.php.jpg" if the files ever went back to it.
  const defused = stem.replace(/\.([a-z]{2,5}\d?)(?=\.|$)/gi, (whole, inner: string) =>
    HARMLESS_EXTENSION.test(inner) ? whole : `${whole}_`,
  );
  const { read } = new TextEncoder().encodeInto(defused, new Uint8Array(LONGEST_STEM_BYTES));
  return { stem: defused.slice(0, read) || 'unnamed-file', extension: `.${extension ?? type.extensions[0]}` };
}

/** The stems to try in turn. One that looks like another image's size is always numbered. */
export function* stemsFor(stem: string): Generator<string, never> {
  if (!GENERATED.test(stem.toLowerCase())) yield stem;
  for (let number = 1; ; number++) yield `${stem}-${number}`;
}

/** Whether a key is this name, or one that a size of it could get. */
export function clashes(key: string, { stem, extension }: KeyParts): boolean {
  const other = splitKey(key.toLowerCase());
  return other.extension === extension && [other.stem, other.stem.replace(GENERATED, '')].includes(stem.toLowerCase());
}
