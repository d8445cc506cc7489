import { updateSettings, type SettingName } from '../../content/write/settings.js';
import type { SchemaKit } from '../builder.js';
import { defineMutation } from '../relay/mutation.js';
import { lowerFirst } from '../type-names.js';

const FIELDS: Record<string, [option: SettingName, type: 'String' | 'Int' | 'Boolean', description: string]> = {
  discussionSettingsDefaultCommentStatus: ['default_comment_status', 'String', '`open` or `closed`, for new posts.'],
  discussionSettingsDefaultPingStatus: ['default_ping_status', 'String', '`open` or `closed`, for new posts.'],
  generalSettingsDateFormat: ['date_format', 'String', "How dates are shown, in PHP's notation."],
  generalSettingsDescription: ['blogdescription', 'String', "The site's tagline."],
  generalSettingsEmail: ['admin_email', 'String', 'Where mail to the administrator goes.'],
  generalSettingsHomeUrl: ['home', 'String', 'The address that links start with.'],
  generalSettingsLanguage: ['WPLANG', 'String', 'The locale, such as de_DE.'],
  generalSettingsStartOfWeek: ['start_of_week', 'Int', 'The first day of the week. 0 is Sunday.'],
  generalSettingsTimeFormat: ['time_format', 'String', "How times are shown, in PHP's notation."],
  generalSettingsTimezone: ['timezone_string', 'String', 'The time zone, such as Europe/Oslo.'],
  generalSettingsTitle: ['blogname', 'String', "The site's name."],
  generalSettingsUrl: ['siteurl', 'String', "The site's address."],
  permalinkSettingsCategoryBase: ['category_base', 'String', "The first part of categories' addresses."],
  permalinkSettingsStructure: ['permalink_structure', 'String', "The pattern of posts' addresses."],
  permalinkSettingsTagBase: ['tag_base', 'String', "The first part of tags' addresses."],
  readingSettingsPageForPosts: ['page_for_posts', 'Int', 'The database ID of the page that lists the posts.'],
  readingSettingsPageOnFront: ['page_on_front', 'Int', 'The database ID of the front page.'],
  readingSettingsPostsPerPage: ['posts_per_page', 'Int', 'How many posts a page of the blog has.'],
  readingSettingsShowOnFront: ['show_on_front', 'String', '`posts` or `page`.'],
  writingSettingsDefaultCategory: ['default_category', 'Int', 'The category of posts that are given none.'],
  writingSettingsDefaultPostFormat: ['default_post_format', 'String', 'The format that editors start a post with.'],
  writingSettingsUseSmilies: ['use_smilies', 'Boolean', 'Whether emoticons are shown as emoji.'],
};

const GROUPS = [
  'DiscussionSettings',
  'GeneralSettings',
  'PermalinkSettings',
  'ReadingSettings',
  'WritingSettings',
] as const;

export function defineSettingsMutation(kit: SchemaKit): void {
  const fields = Object.entries(FIELDS);
  defineMutation(kit, 'updateSettings', {
    description: "Changes the given ones of the site's settings.",
    input: (t) =>
      Object.fromEntries(fields.map(([name, [, type, description]]) => [name, t.field({ type, description })])),
    resolve: async (input, context) => {
      const changes = fields.map(([name, [option]]) => [option, input[name] ?? undefined] as const);
      await updateSettings(context, Object.fromEntries(changes));
      return { site: context.site };
    },
    payload: (t) => {
      const description = 'These settings as they are now.';
      const groups = GROUPS.map((type) => [lowerFirst(type), t.expose('site', { type, description })] as const);
      return { ...Object.fromEntries(groups), allSettings: t.expose('site', { type: 'Settings', description }) };
    },
  });
}
