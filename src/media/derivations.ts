import type { Derivation } from '../store/derivation.js';

export const mediaDerivations: readonly Derivation[] = [];
