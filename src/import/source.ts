import type { Writer } from '../store/write.js';
import type { Notes } from './notes.js';
import type { Staging } from './staging.js';

export type SourceKind = 'dump' | 'wxr' | 'mysql' | 'rows';

/** What one import works with. */
export interface Run {
  readonly tx: Writer;
  readonly staging: Staging;
  readonly skipped: Notes;
  readonly repaired: Notes;
  readonly warnings: Notes;
  readonly signal: AbortSignal;
  /** Says what is going on. It throws once the import is interrupted, so long loops stop by calling it. */
  progress(step: string, detail?: string): void;
}

/** Where a site comes from. Reading may happen more than once. */
export interface Source {
  readonly kind: SourceKind;
  /** For messages. It holds no password. */
  readonly name: string;
  /** Leaves one site's rows in the staging tables. */
  stage(run: Run): Promise<void>;
}
