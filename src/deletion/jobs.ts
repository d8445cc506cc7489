import type { Job } from '../store/jobs.js';
import { expireTrashJob } from './empty-trash.js';
import { purgeMediaJob } from './undo/purge.js';

export const deletionJobs: readonly Job[] = [purgeMediaJob, expireTrashJob];
