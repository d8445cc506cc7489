import type { Job } from '../store/jobs.js';
import { publishScheduledPosts } from './write/schedule.js';

export const contentJobs: readonly Job[] = [publishScheduledPosts];
