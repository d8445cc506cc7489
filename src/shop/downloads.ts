import { lookup } from 'mime-types';
import type { Post } from '../db/rows.js';
import { asRecord, asText } from '../formats/php.js';
import { canEditPost } from '../site/post-rights.js';
import type { Meta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { mainProductOf, productMeta } from './product-details.js';

export interface Download {
  readonly id: string;
  readonly name: string;
  readonly file: string;
  readonly pathType: 'absolute' | 'relative' | 'shortcode';
  readonly extension: string | undefined;
  readonly mimeType: string | undefined;
}

export function downloadsIn(meta: Meta): Download[] {
  return Object.entries(asRecord(meta.value('_downloadable_files'))).map(([id, entry]) => {
    const file = asText(asRecord(entry).file);
    const extension = /\.(\w{1,10})$/.exec(file.replace(/[?#].*/s, ''))?.[1];
    return {
      id,
      name: asText(asRecord(entry).name),
      file,
      pathType: /^(?:https?:)?\/\//.test(file) ? 'absolute' : file.startsWith('[') ? 'shortcode' : 'relative',
      extension,
      mimeType: lookup(extension ?? '') || undefined,
    };
  });
}

/** The files are what customers pay for, so only those who may edit the product get their addresses. */
export async function downloadsOf(scope: Scope, product: Post): Promise<Download[] | undefined> {
  const [main, meta] = await Promise.all([mainProductOf(scope, product), productMeta(scope, product)]);
  return canEditPost(scope.site, scope.viewer, main) ? downloadsIn(meta) : undefined;
}
