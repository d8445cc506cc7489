import type { ForeignScan } from '../deletion/foreign-tables.js';
import type { Writer } from '../store/write.js';
import type { Notes } from './notes.js';
import type { Staging } from './staging.js';

export type SourceKind = 'dump' | 'wxr' | 'mysql' | 'rows';

/** What an import or a restore works with. */
export interface Work {
  readonly tx: Writer;
  readonly skipped: Notes;
  readonly warnings: Notes;
  readonly signal: AbortSignal;
  /** Says what is going on. It throws once the import is interrupted, so long loops stop by calling it. */
  progress(this: void, step: string, detail?: string): void;
}

export interface Run extends Work {
  readonly staging: Staging;
  readonly repaired: Notes;
  /** Takes the text of the tables that are not imported. */
  readonly foreign: ForeignScan;
}

/** Where a site comes from. Reading may happen more than once. */
export interface Source {
  readonly kind: SourceKind;
  /** For messages. It holds no password. */
  readonly name: string;
  /** Leaves one site's rows in the staging tables. */
  stage(run: Run): Promise<void>;
}
