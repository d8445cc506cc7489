import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Metadata } from 'sharp';
import type { Dimensions } from './dimensions.js';
import { loadSharp } from './load-sharp.js';

const PROFILE_MARK = Buffer.from('ICC_PROFILE\0\x01\x01', 'latin1');
const LONGEST_SEGMENT = 65_535;

/** A nearly lossless JPEG with the same colour profile. The decoder blocks its thread, so it gets one of its own. */
export async function heicToJpeg(file: string | Buffer, { width, height, icc }: Metadata): Promise<Buffer> {
  const options = { workerData: { file, width, height }, execArgv: [], stdout: true, stderr: true };
  const worker = new Worker(new URL('heic-worker.js', import.meta.url), options);
  try {
    const [{ data, ...size }] = (await once(worker, 'message')) as [Dimensions & { data: Uint8ClampedArray }];
    const sharp = await loadSharp();
    const jpeg = await sharp(Buffer.from(data.buffer), { raw: { ...size, channels: 4 }, limitInputPixels: false })
      .flatten({ background: '#fff' })
      .jpeg({ quality: 100, chromaSubsampling: '4:4:4', optimiseCoding: false })
      .toBuffer();
    return icc ? labelled(jpeg, icc) : jpeg;
  } finally {
    await worker.terminate();
  }
}

/** sharp can only convert to a profile, and these pixels are in it already. */
function labelled(jpeg: Buffer, profile: Buffer): Buffer {
  const length = 2 + PROFILE_MARK.length + profile.length;
  if (length > LONGEST_SEGMENT) return jpeg;
  const segment = Buffer.from([0xff, 0xe2, length >> 8, length & 0xff]);
  return Buffer.concat([jpeg.subarray(0, 2), segment, PROFILE_MARK, profile, jpeg.subarray(2)]);
}
