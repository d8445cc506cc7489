import type { SchemaKit } from '../builder.js';
import { defineAudit } from './audit.js';
import { defineBulkMutations } from './bulk-mutations.js';
import { defineDeleteMutations } from './delete-mutations.js';
import { defineHistory } from './history.js';
import { defineHolds } from './holds.js';
import { defineUsedBy } from './usage.js';

export function defineDeletion(kit: SchemaKit): void {
  defineUsedBy(kit);
  defineDeleteMutations(kit);
  defineBulkMutations(kit);
  defineHolds(kit);
  defineHistory(kit);
  defineAudit(kit);
}
