import { z } from 'zod';
import { contentSettings } from './content.js';
import { deletionSettings, deletionVariables } from './deletion.js';
import { mediaSettings, mediaVariables } from './media.js';
import { pluginSettings } from './plugins.js';
import { securitySettings, securityVariables } from './security.js';
import { serverSettings, serverVariables } from './server.js';

/** The shape of `pressgate.config.json`. */
export const settingsSchema = z.strictObject({
  ...contentSettings,
  ...mediaSettings,
  ...deletionSettings,
  ...securitySettings,
  ...serverSettings,
  ...pluginSettings,
});

/** The environment variables that Pressgate reads. */
export const variablesSchema = z.object({
  ...serverVariables,
  ...mediaVariables,
  ...deletionVariables,
  ...securityVariables,
});

export type SettingsInput = z.input<typeof settingsSchema>;

export interface Config extends z.output<typeof settingsSchema> {
  readonly env: z.output<typeof variablesSchema>;
  /** Absolute. */
  readonly dataDir: string;
  /** The folder that relative paths in the settings start from. */
  readonly configDir: string;
  /** Where clients reach this server, without a trailing slash. */
  readonly publicUrl: string;
}
