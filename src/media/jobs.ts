import type { Job } from '../store/jobs.js';

export const mediaJobs: readonly Job[] = [];
