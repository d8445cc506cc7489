import type { Job } from '../store/jobs.js';
import { releaseStaleClaims } from './file-claims.js';
import { removeStaleReceipts } from './upload/receive-file.js';

const sweepUploads: Job = {
  name: 'sweep_unfinished_uploads',
  schedule: '*/15 * * * *',
  async run(scope) {
    await removeStaleReceipts(scope.config);
    await releaseStaleClaims(scope);
  },
};

export const mediaJobs: readonly Job[] = [sweepUploads];
