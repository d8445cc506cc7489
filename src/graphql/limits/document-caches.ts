import type { DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';

const MEGABYTE = 1024 * 1024;
/** Roughly, for a token and the nodes made from it. */
const TOKEN_BYTES = 400;

/** Yoga's own caches hold 1,024 queries of any size, so large ones that all differ would fill the memory. */
export function documentCaches(): {
  documentCache: LRUCache<string, DocumentNode>;
  errorCache: LRUCache<string, Error>;
} {
  return {
    documentCache: new LRUCache({
      max: 1024,
      maxSize: 48 * MEGABYTE,
      sizeCalculation: (document, text) => 1 + text.length * 2 + (document.tokenCount ?? 0) * TOKEN_BYTES,
    }),
    errorCache: new LRUCache({ max: 64, maxSize: MEGABYTE, sizeCalculation: (_error, text) => 1 + text.length * 2 }),
  };
}
