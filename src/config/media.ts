import { z } from 'zod';

const imageSize = z.strictObject({
  width: z.int().nonnegative().default(0),
  height: z.int().nonnegative().default(0),
  crop: z
    .union(
      [z.boolean(), z.tuple([z.enum(['left', 'center', 'right']), z.enum(['top', 'center', 'bottom'])])],
      'must be true, false, or a pair such as ["left", "top"]',
    )
    .default(false),
});

export const mediaSettings = {
  imageSizes: z.record(z.string(), imageSize).default({}),
  media: z
    .strictObject({
      maxUploadMegabytes: z.number().positive().default(64),
      maxMegapixels: z.number().positive().default(100),
      bigImageThreshold: z.int().nonnegative().default(2560),
      // Node.js has four threads for such work, and reading files and hashing passwords need some of them.
      imageConcurrency: z.int().positive().default(2),
      maxRenditionsPerImage: z.int().nonnegative().default(100),
    })
    .prefault({}),
};

export const mediaVariables = {
  PRESSGATE_S3_BUCKET: z.string().optional(),
  PRESSGATE_S3_ENDPOINT: z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }).optional(),
  PRESSGATE_S3_REGION: z.string().default('us-east-1'),
  PRESSGATE_S3_PREFIX: z.string().default(''),
  PRESSGATE_S3_ACCESS_KEY_ID: z.string().optional(),
  PRESSGATE_S3_SECRET_ACCESS_KEY: z.string().optional(),
  PRESSGATE_S3_SESSION_TOKEN: z.string().optional(),
};
