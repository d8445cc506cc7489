import type { SchemaKit } from '../builder.js';

export function defineContentMutations(kit: SchemaKit): void {
  void kit;
}
