import type { SchemaKit } from '../builder.js';

export function defineDeletion(kit: SchemaKit): void {
  void kit;
}
