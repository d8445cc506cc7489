import type { Reference } from '../../references/scan-holder.js';
import type { ReferenceRow } from '../index/reference-rows.js';

/** One place that holds an attachment. The holder has an ID or a name; the other is 0 or empty. */
export interface Use {
  readonly holderKind: ReferenceRow['holderKind'] | 'service' | 'plugin';
  readonly holderId: number;
  readonly holderName: string;
  readonly field: string;
  readonly kind: Reference['kind'] | 'DECLARED';
  readonly certain: boolean;
}

/** The uses of one attachment, certain ones first. */
export interface Uses {
  readonly uses: readonly Use[];
  /** False if the search stopped at its limit, and so there may be more. */
  readonly complete: boolean;
}

/** Media that was uploaded to a post, with nothing to show that the post displays it. A theme still might. */
export const isOnlyAttached = (use: Use): boolean => use.kind === 'ATTACHED' && !use.certain;
