import path from 'node:path';
import type { Config } from '../config/config.js';
import { PressgateError } from '../errors.js';
import { createDiskStorage } from './disk-storage.js';
import { createS3Storage } from './s3-storage.js';
import type { Storage } from './storage.js';

export function openStorage({ env, dataDir }: Config): Storage {
  const { PRESSGATE_S3_BUCKET: bucket, PRESSGATE_S3_ENDPOINT: endpoint, PRESSGATE_S3_REGION: region } = env;
  const { PRESSGATE_S3_ACCESS_KEY_ID: accessKeyId, PRESSGATE_S3_SECRET_ACCESS_KEY: secretAccessKey } = env;
  if (!bucket && !endpoint) return createDiskStorage(path.join(dataDir, 'uploads'));
  if (!bucket || !accessKeyId || !secretAccessKey) {
    throw new PressgateError(
      'BAD_CONFIG',
      'Storing files on S3 needs PRESSGATE_S3_BUCKET, PRESSGATE_S3_ACCESS_KEY_ID and PRESSGATE_S3_SECRET_ACCESS_KEY.',
    );
  }
  return createS3Storage({
    url: bucketUrl(bucket, region, endpoint),
    prefix: env.PRESSGATE_S3_PREFIX,
    region,
    accessKeyId,
    secretAccessKey,
    sessionToken: env.PRESSGATE_S3_SESSION_TOKEN,
  });
}

function bucketUrl(bucket: string, region: string, endpoint: string | undefined): string {
  if (endpoint) return `${endpoint.replace(/\/+$/, '')}/${bucket}`;
  // Amazon's certificate does not cover a host name made from a bucket with dots.
  const host = `s3.${region}.amazonaws.com`;
  return bucket.includes('.') ? `https://${host}/${bucket}` : `https://${bucket}.${host}`;
}
