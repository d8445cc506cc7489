import S3rver from 's3rver';
import { scratchFolder } from '../support/command.js';

/** Runs an S3 server on the loopback for a file's tests. The variables that select it exist once they run. */
export function useS3() {
  const env = {};
  let server;
  beforeAll(async () => {
    const options = { address: '127.0.0.1', port: 0, silent: true, vhostBuckets: false, directory: scratchFolder() };
    server = new S3rver({ ...options, configureBuckets: [{ name: 'media', configs: [] }] });
    Object.assign(env, {
      PRESSGATE_S3_ENDPOINT: `http://127.0.0.1:${(await server.run()).port}`,
      PRESSGATE_S3_BUCKET: 'media',
      PRESSGATE_S3_PREFIX: 'site/uploads',
      PRESSGATE_S3_ACCESS_KEY_ID: 'S3RVER',
      PRESSGATE_S3_SECRET_ACCESS_KEY: 'S3RVER',
    });
  });
  afterAll(() => server.close());
  return env;
}
