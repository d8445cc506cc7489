import type { Derivation } from '../store/derivation.js';
import { fileIndex } from './file-index.js';

export const deletionDerivations: readonly Derivation[] = [fileIndex];
