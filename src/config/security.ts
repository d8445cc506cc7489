import { z } from 'zod';

export const securitySettings = {};

export const securityVariables = {
  PRESSGATE_RATE_LIMIT: z.enum(['on', 'off']).default('on'),
};
