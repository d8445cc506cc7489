import type { SchemaKit } from '../builder.js';

export function defineShop(kit: SchemaKit): void {
  void kit;
}
