import proxyAddress from 'proxy-addr';
import { z } from 'zod';

const count = (usual: number): z.ZodDefault<z.ZodInt> => z.int().positive().default(usual);

const rate = (requests: number, seconds: number) =>
  z.strictObject({ requests: count(requests), seconds: count(seconds) }).prefault({});

const origin = z
  .string()
  .refine(
    (text) => text === '*' || (URL.canParse(text) && new URL(text).origin === text),
    'must be "*" or an origin with no path, such as "https://www.example.com"',
  );

const proxy = z.string().refine((text) => {
  try {
    return Boolean(proxyAddress.compile(text));
  } catch {
    return false;
  }
}, 'must be an address, a range such as "10.0.0.0/8", "loopback", "linklocal" or "uniquelocal"');

export const securitySettings = {
  limits: z
    .strictObject({
      bodyBytes: count(2 * 1024 * 1024),
      tokens: count(20_000),
      depth: count(25),
      aliases: count(200),
      fields: count(10_000),
      cost: count(1_000_000),
      statementSeconds: z.number().positive().default(5),
    })
    .prefault({}),
  rateLimits: z
    .strictObject({
      requests: rate(6000, 60),
      signIn: rate(10, 300),
      signInAccount: rate(100, 900),
      passwordReset: rate(5, 900),
      registration: rate(5, 3600),
      comments: rate(5, 60),
      renditions: rate(600, 60),
    })
    .prefault({}),
  trustedProxies: z.array(proxy).default([]),
  cors: z
    .strictObject({ origins: z.array(origin).default(['*']), credentials: z.boolean().default(false) })
    .refine(
      ({ origins, credentials }) => !(credentials && origins.includes('*')),
      'credentials need a list of origins: with "*", any site could act for your users',
    )
    .prefault({}),
  signIn: z
    .strictObject({
      accessTokenSeconds: count(300),
      refreshTokenDays: count(30),
      resetKeyHours: count(24),
      resetUrl: z.url({ protocol: /^https?$/, error: 'must be an http:// or https:// URL' }).optional(),
      cookieDomain: z
        .string()
        .regex(/^[a-z0-9.-]+$/i, 'must be a domain name')
        .optional(),
      redirectHosts: z.array(z.string()).default([]),
    })
    .prefault({}),
  mail: z.strictObject({ from: z.email().optional(), fromName: z.string().optional() }).prefault({}),
};

const salt = z.string().optional();

export const securityVariables = {
  PRESSGATE_RATE_LIMIT: z.enum(['on', 'off']).default('on'),
  PRESSGATE_SMTP_URL: z.url({ protocol: /^smtps?$/, error: 'must be an smtp:// or smtps:// URL' }).optional(),
  // These have the names that the official WordPress image gives the constants of wp-config.php.
  WORDPRESS_AUTH_KEY: salt,
  WORDPRESS_AUTH_SALT: salt,
  WORDPRESS_SECURE_AUTH_KEY: salt,
  WORDPRESS_SECURE_AUTH_SALT: salt,
  WORDPRESS_LOGGED_IN_KEY: salt,
  WORDPRESS_LOGGED_IN_SALT: salt,
  WORDPRESS_NONCE_KEY: salt,
  WORDPRESS_NONCE_SALT: salt,
};
