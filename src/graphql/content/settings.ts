import type { FieldMap } from '@pothos/core';
import { siteLocale } from '../../content/read/user-profile.js';
import { siteIcon, siteIconUrl } from '../../content/read/site-icon.js';
import { requireCapability } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { oneToOne } from '../relay/connection.js';
import { globalId } from '../relay/global-id.js';
import type { ObjectBuilder } from '../relay/mutation.js';
import { upperFirst } from '../type-names.js';

type Setting = (t: ObjectBuilder<object>) => FieldMap[string];

const computed =
  (description: string, read: (scope: Scope) => string): Setting =>
  (t) =>
    t.string({ description, resolve: (_parent, _args, scope) => read(scope) });

const text = (option: string, description: string): Setting => computed(description, ({ site }) => site.option(option));

const number =
  (option: string, description: string): Setting =>
  (t) =>
    t.int({ description, resolve: (_parent, _args, { site }) => Number.parseInt(site.option(option), 10) || 0 });

const flag =
  (option: string, description: string): Setting =>
  (t) =>
    t.boolean({ description, resolve: (_parent, _args, { site }) => !['', '0'].includes(site.option(option)) });

const GROUPS = {
  general: {
    title: text('blogname', "The site's name."),
    description: text('blogdescription', "The site's tagline."),
    url: computed('Where WordPress was installed.', ({ site }) => site.option('siteurl') || site.home),
    homeUrl: computed("The site's own address.", ({ site }) => site.home),
    email: computed("The administrator's e-mail address, for administrators.", ({ site, viewer }) => {
      requireCapability(viewer, 'manage_options', "read the administrator's e-mail address");
      return site.option('admin_email');
    }),
    language: computed("The site's locale.", ({ site }) => siteLocale(site)),
    timezone: text('timezone_string', "The name of the site's time zone."),
    dateFormat: text('date_format', 'How dates are written, as a PHP format.'),
    timeFormat: text('time_format', 'How times are written, as a PHP format.'),
    startOfWeek: number('start_of_week', 'The day that weeks start on. Sunday is 0.'),
  },
  reading: {
    postsPerPage: number('posts_per_page', 'How many posts an archive shows.'),
    showOnFront: text('show_on_front', 'What the front page shows: "posts" or "page".'),
    pageOnFront: number('page_on_front', 'The ID of the front page, or 0.'),
    pageForPosts: number('page_for_posts', 'The ID of the page that lists the posts, or 0.'),
  },
  writing: {
    defaultCategory: number('default_category', 'The ID of the category that a post gets if it has none.'),
    defaultPostFormat: text('default_post_format', 'The format of new posts.'),
    useSmilies: flag('use_smilies', 'Whether emoticons are shown as emoji.'),
  },
  discussion: {
    defaultCommentStatus: text('default_comment_status', 'Whether new posts take comments: "open" or "closed".'),
    defaultPingStatus: text('default_ping_status', 'Whether new posts take pings: "open" or "closed".'),
  },
  permalink: {
    structure: text('permalink_structure', "The pattern of a post's address. Empty for plain addresses."),
    categoryBase: text('category_base', 'What category addresses start with, if not "category".'),
    tagBase: text('tag_base', 'What tag addresses start with, if not "tag".'),
  },
} satisfies Record<string, Record<string, Setting>>;

export const SETTINGS_KIND = 'setting_group';

/** The node of a group of settings, such as `general`. */
export const settingsNode = (group: string): { __typename: string } | undefined =>
  Object.hasOwn(GROUPS, group) ? { __typename: `${upperFirst(group)}Settings` } : undefined;

function defineSiteIcon(kit: SchemaKit): void {
  const icon = oneToOne(kit, {
    name: 'GeneralSettingsToMediaItem',
    node: 'MediaItem',
    description: "The site's icon.",
    resolve: (_settings: object, scope) => siteIcon(scope),
  });
  kit.builder.objectFields('GeneralSettings', (t) => ({
    siteIcon: icon(t),
    siteIconUrl: t.string({
      description: "The address of the site's icon.",
      args: { size: t.arg.int({ description: 'The least width wanted, in pixels. 512 by default.' }) },
      resolve: (_settings, { size }, scope) => siteIconUrl(scope, size ?? 512),
    }),
  }));
}

export function defineSettings(kit: SchemaKit): void {
  const { builder } = kit;
  builder.objectType('Settings', { description: "All of the site's settings, in one object." });
  builder.queryField('allSettings', (t) =>
    t.field({ type: 'Settings', description: 'All settings.', resolve: () => ({}) }),
  );

  for (const [group, settings] of Object.entries<Record<string, Setting>>(GROUPS)) {
    const type = `${upperFirst(group)}Settings` as 'GeneralSettings';
    const description = `The site's ${group} settings.`;
    const fields = (t: ObjectBuilder<object>, nameOf: (name: string) => string): FieldMap =>
      Object.fromEntries(Object.entries(settings).map(([name, setting]) => [nameOf(name), setting(t)]));
    builder.objectType(type, {
      description,
      interfaces: ['Node'],
      fields: (t) => ({
        id: t.id({
          nullable: false,
          description: 'The global ID of the group.',
          resolve: () => globalId(SETTINGS_KIND, group),
        }),
        ...fields(t, (name) => name),
      }),
    });
    builder.objectFields('Settings', (t) => fields(t, (name) => `${group}Settings${upperFirst(name)}`));
    builder.queryField(`${group}Settings`, (t) => t.field({ type, description, resolve: () => settingsNode(group) }));
  }
  defineSiteIcon(kit);
}
