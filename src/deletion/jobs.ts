import type { Job } from '../store/jobs.js';
import { expireTrashJob } from './expire-trash.js';
import { purgeMediaJob } from './undo/purge.js';

export const deletionJobs: readonly Job[] = [purgeMediaJob, expireTrashJob];
