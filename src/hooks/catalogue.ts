import type { ContentActions, ContentFilters } from './catalogue/content.js';
import type { DeletionActions, DeletionFilters } from './catalogue/deletion.js';
import type { MediaActions, MediaFilters } from './catalogue/media.js';
import type { PluginActions } from './catalogue/plugins.js';
import type { QueryActions, QueryFilters } from './catalogue/query.js';
import type { RenderActions, RenderFilters } from './catalogue/render.js';
import type { RestActions, RestFilters } from './catalogue/rest.js';
import type { UsersActions, UsersFilters } from './catalogue/users.js';

/** Each action's name, with the arguments that its listeners get. */
export type Actions = QueryActions &
  ContentActions &
  RenderActions &
  DeletionActions &
  MediaActions &
  UsersActions &
  RestActions &
  PluginActions;

/** Each filter's name, with the value that its listeners return anew, and then their other arguments. */
export type Filters = QueryFilters &
  ContentFilters &
  RenderFilters &
  DeletionFilters &
  MediaFilters &
  UsersFilters &
  RestFilters;
