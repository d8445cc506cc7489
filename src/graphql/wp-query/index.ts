import type { SchemaKit } from '../builder.js';

export function defineWpQuery(kit: SchemaKit): void {
  void kit;
}
