import path from 'node:path';
import type { Config } from '../config/config.js';
import { createDiskStorage } from './disk-storage.js';
import type { Storage } from './storage.js';

export const openStorage = (config: Config): Storage => createDiskStorage(path.join(config.dataDir, 'uploads'));
