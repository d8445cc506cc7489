import { IANAZone } from 'luxon';
import { z } from 'zod';
import { badInput } from '../../errors.js';
import { encodeStored } from '../../formats/php.js';
import { requireCapability } from '../../site/viewer.js';
import { lockOption, setOption } from '../../store/options.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { terms } from '../../store/terms.js';
import { write, type Writer } from '../../store/write.js';
import { rejectNul } from './check-input.js';
import { POST_FORMATS } from './post-terms.js';
import { requireImage } from './require-image.js';
import { storedName } from './term-names.js';

const line = z.string().transform(storedName);
const dateFormat = z.string().regex(/^[^<>]+$/, 'must be a PHP date format');
const openOrClosed = z.enum(['open', 'closed']);
const id = z.int().min(0);
const address = z.url({ protocol: /^https?$/ }).transform((url) => url.replace(/\/+$/, ''));
const urlBase = z.string().regex(/^[^\s?#<>"]*$/, 'must be part of a path');

/** The options that can be changed, with what each may hold. */
const SETTINGS = z
  .strictObject({
    blogname: line,
    blogdescription: line,
    siteurl: address,
    home: address,
    admin_email: z.email(),
    timezone_string: z
      .string()
      .refine((name) => name === '' || IANAZone.isValidZone(name), 'must be a zone like Europe/Oslo'),
    date_format: dateFormat,
    time_format: dateFormat,
    start_of_week: z.int().min(0).max(6),
    WPLANG: z.string().regex(/^(?:[a-z]{2,3}(?:_\w+)?)?$/, 'must be a locale like de_DE'),
    use_smilies: z.boolean(),
    default_category: id,
    default_post_format: z.enum(['0', '', ...POST_FORMATS]),
    posts_per_page: z.int().min(1),
    show_on_front: z.enum(['posts', 'page']),
    page_on_front: id,
    page_for_posts: id,
    default_ping_status: openOrClosed,
    default_comment_status: openOrClosed,
    site_icon: id,
    site_logo: id,
    permalink_structure: z
      .string()
      .regex(
        /^(?:|\/[^\s?#<>"]*%(?:postname|post_id)%[^\s?#<>"]*)$/,
        'must start with / and hold %postname% or %post_id%',
      ),
    category_base: urlBase,
    tag_base: urlBase,
  })
  .partial();

export type SettingName = keyof z.infer<typeof SETTINGS>;

/** Changes all of the settings, given by option name, or none of them. */
export async function updateSettings(scope: Scope, given: Partial<Record<SettingName, unknown>>): Promise<void> {
  requireCapability(scope.viewer, 'manage_options', "change the site's settings");
  rejectNul(given);
  const parsed = SETTINGS.safeParse(given);
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
    throw badInput(`Nothing was changed. ${problems.join('; ')}.`);
  }
  await write(scope, async (tx) => {
    await checkTargets(tx, parsed.data);
    for (const [name, wanted] of Object.entries<string | number | boolean | undefined>(parsed.data)) {
      if (wanted === undefined) continue;
      const old = (await lockOption(tx, name)) ?? tx.site.option(name);
      const value = await tx.hooks.applyFilters(tx, 'pre_update_option', encodeStored(wanted), name, old);
      if (value === old) continue;
      await setOption(tx, name, value);
      await tx.hooks.doAction(tx, 'updated_option', name, old, value);
    }
  });
}

async function checkTargets(tx: Writer, settings: z.infer<typeof SETTINGS>): Promise<void> {
  const category = settings.default_category;
  if (category !== undefined && (await terms.load(tx, category))?.taxonomy !== 'category') {
    throw badInput(`There is no category with the ID ${category} to be the default.`);
  }
  for (const pageId of [settings.page_on_front, settings.page_for_posts]) {
    if (pageId && (await posts.load(tx, pageId))?.type !== 'page')
      throw badInput(`There is no page with the ID ${pageId}.`);
  }
  for (const imageId of [settings.site_icon, settings.site_logo]) if (imageId) await requireImage(tx, imageId);
}
