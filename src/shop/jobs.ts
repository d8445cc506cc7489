import type { Job } from '../store/jobs.js';

export const shopJobs: readonly Job[] = [];
