import type { z } from 'zod';
import type { SettingsInput } from '../config/config.js';
import type { Comment, Post, Term, User } from '../db/rows.js';
import type { Block } from '../formats/blocks.js';
import type { Shortcode } from '../formats/shortcodes.js';
import type { Actions, Filters } from '../hooks/catalogue.js';
import type { RestRequest, RestResponse } from '../hooks/catalogue/rest-types.js';
import type { ActionListener, FilterListener } from '../hooks/hooks.js';
import type { PostType } from '../site/post-types.js';
import type { Scope } from '../store/scope.js';
import type { Pluggables } from '../users/pluggable.js';
import type { PluginContext } from './plugin-context.js';

export interface Plugin {
  /** Lower-case words joined by hyphens. It names the plugin in commands, in the config and in its stored data. */
  readonly slug: string;
  /** A semantic version. */
  readonly version: string;
  readonly description?: string;
  /** The slugs of the plugins that must be active, and are loaded first. A must-use plugin can require only must-use ones. */
  readonly requires?: readonly string[];
  /** Says what the plugin adds. It runs in every process, perhaps several times, so it should do nothing else. */
  setup?(api: PluginApi): unknown;
  /** These each run once, in one process, inside a transaction that a failure rolls back. */
  activate?(context: PluginContext): unknown;
  deactivate?(context: PluginContext): unknown;
  uninstall?(context: PluginContext): unknown;
  upgrade?(context: PluginContext, fromVersion: string): unknown;
}

/** A Pothos builder that knows Pressgate's main types by name. */
export type PluginSchemaBuilder = PothosSchemaTypes.SchemaBuilder<
  PothosSchemaTypes.ExtendDefaultTypes<{
    Context: PluginContext;
    Objects: {
      ContentType: PostType;
      Post: Post;
      Page: Post;
      MediaItem: Post;
      Category: Term;
      Tag: Term;
      Comment: Comment;
      User: User;
    };
    Interfaces: { ContentNode: Post; Product: Post; TermNode: Term };
    Scalars: { JSON: { Input: unknown; Output: unknown } };
  }>
>;

export interface PluginRoute<Args extends z.ZodRawShape> {
  readonly methods: readonly string[];
  /** A zod schema for each parameter. */
  readonly args?: Args;
  /** Lets visitors' replies be cached until the next write. Only for a route that reads no header. */
  readonly cache?: boolean;
  handle(
    params: z.output<z.ZodObject<Args>>,
    request: RestRequest,
    context: PluginContext,
  ): PluginReply | Promise<PluginReply>;
}

type PluginReply = Pick<RestResponse, 'body'> & Partial<RestResponse>;

export interface PluginJob<Payload = never> {
  /** Also runs it, with no payload, at this interval. */
  readonly everyMinutes?: number;
  /** Acts as the system. It runs at least once, and throwing has it tried again later. */
  run(payload: Payload, context: PluginContext): unknown;
}

/** A pluggable part whose functions get the plugin's context where the built-in one's get a scope. */
export type Replacement<Part> = {
  [Name in keyof Part]: Part[Name] extends (...args: infer Args) => infer Result
    ? (...args: { [At in keyof Args]: Args[At] extends Scope ? PluginContext : Args[At] }) => Result
    : Part[Name];
};

type Entry<Key extends 'postTypes' | 'taxonomies' | 'imageSizes'> = NonNullable<SettingsInput[Key]>[string];
type Renderer<Subject> = (
  subject: Subject,
  content: string,
  post: Post | undefined,
  context: PluginContext,
) => string | Promise<string>;

/** What `setup` is given. Everything added through it goes when the plugin is deactivated. */
export interface PluginApi {
  /** This plugin's entry under `pluginSettings` in the config. */
  readonly settings: unknown;
  /** Lower priorities run first; the default is 10. Returns the function that removes the listener in this process. */
  addAction<Name extends keyof Actions>(
    name: Name,
    listener: ActionListener<Name, PluginContext>,
    priority?: number,
  ): () => void;
  addFilter<Name extends keyof Filters>(
    name: Name,
    listener: FilterListener<Name, PluginContext>,
    priority?: number,
  ): () => void;
  /** `site` gives the schema's shape only. Resolvers read `context.site`. */
  extendSchema(define: (builder: PluginSchemaBuilder, site: PluginContext['site']) => void): void;
  /** `path` is as WordPress writes it: `/notes/(?P<id>\d+)`. Anyone may call the route, so it checks rights itself. */
  addRoute<Args extends z.ZodRawShape>(namespace: string, path: string, route: PluginRoute<Args>): void;
  /** These three take what the config takes. An entry of the same name in the config wins. */
  addPostType(name: string, settings: Entry<'postTypes'>): void;
  addTaxonomy(name: string, settings: Entry<'taxonomies'>): void;
  addImageSize(name: string, settings: Entry<'imageSizes'>): void;
  /** `content` is what the shortcode encloses, already rendered. What it returns is HTML, and is not escaped. */
  addShortcode(name: string, render: Renderer<Shortcode>): void;
  /** `content` is the block's saved HTML, with its inner blocks rendered. */
  addBlock(name: string, render: Renderer<Block>): void;
  addJob<Payload>(name: string, job: PluginJob<Payload>): void;
  /** Only one active plugin may replace each part. */
  replace<Name extends keyof Pluggables>(name: Name, part: Replacement<Pluggables[Name]>): void;
}
