import type { z } from 'zod';
import { siteLocale } from '../../content/read/user-profile.js';
import { updateSettings, type SettingName } from '../../content/write/settings.js';
import { requireCapability } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';
import { flag, integer, text } from '../args.js';
import { coreRoute, EDITING, endpoint, reply, type RestResponse, type RestRoute } from '../route.js';

const SETTINGS = Object.entries<[option: SettingName, schema: z.ZodType]>({
  title: ['blogname', text],
  description: ['blogdescription', text],
  url: ['siteurl', text],
  email: ['admin_email', text],
  timezone: ['timezone_string', text],
  date_format: ['date_format', text],
  time_format: ['time_format', text],
  start_of_week: ['start_of_week', integer],
  language: ['WPLANG', text],
  use_smilies: ['use_smilies', flag],
  default_category: ['default_category', integer],
  default_post_format: ['default_post_format', text],
  posts_per_page: ['posts_per_page', integer],
  show_on_front: ['show_on_front', text],
  page_on_front: ['page_on_front', integer],
  page_for_posts: ['page_for_posts', integer],
  default_ping_status: ['default_ping_status', text],
  default_comment_status: ['default_comment_status', text],
  site_logo: ['site_logo', integer],
  site_icon: ['site_icon', integer],
});

function settingsReply({ site, viewer }: Scope): RestResponse {
  requireCapability(viewer, 'manage_options', "see the site's settings");
  const values = SETTINGS.map(([name, [option, schema]]) => {
    const stored = site.option(option);
    return [name, schema === flag ? stored === '1' : schema === integer ? Number(stored) || 0 : stored] as const;
  });
  return reply({ ...Object.fromEntries(values), url: site.option('siteurl') || site.home, language: siteLocale(site) });
}

export const settingsRoute = (): RestRoute =>
  coreRoute(
    'settings',
    endpoint({ methods: ['GET'], args: {}, handle: (_params, _request, scope) => settingsReply(scope) }),
    endpoint({
      methods: EDITING,
      args: Object.fromEntries(SETTINGS.map(([name, [, schema]]) => [name, schema.optional()])),
      async handle(params, _request, scope) {
        await updateSettings(scope, Object.fromEntries(SETTINGS.map(([name, [option]]) => [option, params[name]])));
        return settingsReply(scope);
      },
    }),
  );
