import type { SchemaKit } from '../builder.js';

export function defineMedia(kit: SchemaKit): void {
  void kit;
}
