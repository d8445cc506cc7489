import { z } from 'zod';

const imageSize = z.strictObject({
  width: z.int().nonnegative().default(0),
  height: z.int().nonnegative().default(0),
  crop: z
    .union([z.boolean(), z.tuple([z.enum(['left', 'center', 'right']), z.enum(['top', 'center', 'bottom'])])])
    .default(false),
});

export const mediaSettings = {
  imageSizes: z.record(z.string(), imageSize).default({}),
};

export const mediaVariables = {};
