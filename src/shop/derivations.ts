import type { Derivation } from '../store/derivation.js';

export const shopDerivations: readonly Derivation[] = [];
