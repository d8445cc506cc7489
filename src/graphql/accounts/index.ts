import type { SchemaKit } from '../builder.js';

export function defineAccounts(kit: SchemaKit): void {
  void kit;
}
