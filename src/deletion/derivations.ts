import type { Derivation } from '../store/derivation.js';

export const deletionDerivations: readonly Derivation[] = [];
