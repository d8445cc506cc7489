import type { Job } from '../store/jobs.js';

export const contentJobs: readonly Job[] = [];
