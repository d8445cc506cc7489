import type { Derivation } from '../store/derivation.js';
import { fileIndex } from './index/file-index.js';
import { referenceIndex } from './index/reference-index.js';
import { undoAfterImport } from './undo/after-import.js';

export const deletionDerivations: readonly Derivation[] = [fileIndex, referenceIndex, undoAfterImport];
