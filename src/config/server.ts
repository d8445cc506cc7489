import { z } from 'zod';

const postgresUrl = z.url({ protocol: /^postgres(ql)?$/, error: 'must be a postgres:// URL' });

export const serverSettings = {
  /** A manifest of the only operations that the API runs. */
  allowedOperations: z.string().optional(),
  cache: z
    .strictObject({
      megabytes: z.number().positive().default(64),
      /** How long a CDN may answer without asking again. */
      cdnSeconds: z.int().nonnegative().default(0),
    })
    .prefault({}),
  maxSubscriptions: z.int().nonnegative().default(1000),
};

export const serverVariables = {
  DATABASE_URL: postgresUrl.optional(),
  DATABASE_DIRECT_URL: postgresUrl.optional(),
  DATABASE_REPLICA_URL: postgresUrl.optional(),
  PRESSGATE_POOL_SIZE: z.coerce.number().int().min(2).default(10),
  PRESSGATE_METRICS_TOKEN: z.string().min(16, 'must be at least 16 characters long').optional(),
  PRESSGATE_DATA_DIR: z.string().default('.pressgate'),
  PRESSGATE_CONFIG: z.string().optional(),
  PRESSGATE_PUBLIC_URL: z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }).optional(),
  PRESSGATE_SECRET: z.string().min(32, 'must be at least 32 characters long').optional(),
  PRESSGATE_CACHE: z.enum(['on', 'off']).default('on'),
  PRESSGATE_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  PORT: z.coerce.number().int().min(0).max(65_535).default(4000),
  HOST: z.string().default('127.0.0.1'),
};
