import { z } from 'zod';

export const pluginSettings = {
  /** Folders, files and npm packages that can be activated. */
  plugins: z.array(z.string()).default([]),
  /** The same, always active, and loaded first. */
  mustUsePlugins: z.array(z.string()).default([]),
  /** By slug: what each plugin's `setup` gets as `settings`. */
  pluginSettings: z.record(z.string(), z.unknown()).default({}),
};
