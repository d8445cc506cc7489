import type { Job } from '../store/jobs.js';

export const usersJobs: readonly Job[] = [];
