import type { Job } from '../store/jobs.js';

export const deletionJobs: readonly Job[] = [];
