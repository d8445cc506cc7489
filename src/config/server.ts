import { z } from 'zod';

const postgresUrl = z.url({ protocol: /^postgres(ql)?$/, error: 'must be a postgres:// URL' });

export const serverSettings = {};

export const serverVariables = {
  DATABASE_URL: postgresUrl.optional(),
  PRESSGATE_DATA_DIR: z.string().default('.pressgate'),
  PRESSGATE_CONFIG: z.string().optional(),
  PRESSGATE_PUBLIC_URL: z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }).optional(),
  PRESSGATE_SECRET: z.string().min(32, 'must be at least 32 characters long').optional(),
  PRESSGATE_CACHE: z.enum(['on', 'off']).default('on'),
  PRESSGATE_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  PORT: z.coerce.number().int().min(0).max(65_535).default(4000),
  HOST: z.string().default('127.0.0.1'),
};
