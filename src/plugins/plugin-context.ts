import { findPosts, type FoundPosts, type QueryArgs } from '../content/find/find-posts.js';
import { loadVisiblePost } from '../content/find/visible-posts.js';
import { authorPath } from '../content/links/archive-link.js';
import { permalinkOf } from '../content/links/permalink.js';
import { termLink } from '../content/links/term-link.js';
import { isRestricted } from '../content/read/post-access.js';
import { loadPostTerms } from '../content/read/post-terms.js';
import { loadVisibleTerm } from '../content/read/visible-terms.js';
import { loadVisibleUser } from '../content/read/visible-users.js';
import { renderContent, renderExcerpt } from '../content/rendered/index.js';
import { createPost, updatePost, type PostInput } from '../content/write/save-post.js';
import type { OwnerKind, Post, Term, User } from '../db/rows.js';
import type { Log } from '../log.js';
import type { Site } from '../site/site.js';
import type { Viewer } from '../site/viewer.js';
import { enqueue, type EnqueueOptions } from '../store/jobs.js';
import { loadMeta, setMeta, type Meta } from '../store/meta.js';
import { expireAnswer, type Scope } from '../store/scope.js';
import { write } from '../store/write.js';
import { pluginStore, type PluginStore } from './plugin-store.js';

export const PLUGIN_JOB = 'plugin-job';

/** What a plugin's code can do during one request, write or job. Inside a write, all of it is part of that write. */
export interface PluginContext {
  readonly viewer: Viewer;
  readonly site: Pick<Site, 'home' | 'option' | 'optionValue' | 'postTypes' | 'taxonomies'>;
  readonly log: Pick<Log, 'debug' | 'info' | 'warn' | 'error'>;
  readonly store: PluginStore;

  /** These show only what the viewer may read, and those that take an ID or a row are batched. */
  findPosts(args: QueryArgs | string): Promise<Pick<FoundPosts, 'ids' | 'posts' | 'foundPosts'>>;
  getPost(id: number): Promise<Post | undefined>;
  getTerm(id: number): Promise<Term | undefined>;
  getUser(id: number): Promise<User | undefined>;
  termsOf(post: Post): Promise<Term[]>;
  linkOf(node: Post | Term | User): Promise<string>;
  /** A post's text as HTML. Undefined if a password hides it from the viewer. */
  render(post: Post, part: 'content' | 'excerpt'): Promise<string | undefined>;

  /** These check the viewer's rights, as the mutations do. */
  createPost(type: string, input: PostInput): Promise<Post>;
  updatePost(id: number, input: PostInput): Promise<Post>;

  /** These check no rights: the plugin decides what to show and store. Null removes a key. */
  getMeta(kind: OwnerKind, id: number): Promise<Pick<Meta, 'text' | 'value' | 'all'>>;
  setMeta(kind: OwnerKind, id: number, entries: Readonly<Record<string, string | null>>): Promise<void>;

  /** Queues one of this plugin's jobs. The payload must be JSON. */
  enqueue(job: string, payload?: unknown, options?: EnqueueOptions): Promise<void>;
  /** Visitors' answers are cached until the next write. Call this if one depends on anything else. */
  expireAnswer(at?: Date): void;
}

export function pluginContext(scope: Scope, slug: string): PluginContext {
  return {
    viewer: scope.viewer,
    site: scope.site,
    get log() {
      return scope.log.child({ plugin: slug });
    },
    get store() {
      return pluginStore(scope, slug);
    },
    findPosts: (args) => findPosts(scope, args),
    getPost: (id) => loadVisiblePost(scope, id),
    getTerm: (id) => loadVisibleTerm(scope, id),
    getUser: (id) => loadVisibleUser(scope, id),
    termsOf: (post) => loadPostTerms(scope, post.id),
    async linkOf(node) {
      if ('login' in node) return scope.site.home + authorPath(scope.site, node);
      return 'taxonomy' in node ? termLink(scope, node) : permalinkOf(scope, node);
    },
    async render(post, part) {
      if (isRestricted(scope, post)) return undefined;
      return (await (part === 'content' ? renderContent : renderExcerpt)(scope, post)) ?? undefined;
    },
    createPost: (type, input) => createPost(scope, type, input),
    updatePost: (id, input) => updatePost(scope, id, input),
    getMeta: (kind, id) => loadMeta(scope, kind, id),
    setMeta: (kind, id, entries) => write(scope, (tx) => setMeta(tx, kind, id, entries)),
    enqueue: (job, payload, options = {}) =>
      write(scope, (tx) =>
        enqueue(
          tx,
          { name: PLUGIN_JOB },
          { slug, job, payload },
          { ...options, key: options.key && `${slug}:${options.key}` },
        ),
      ),
    expireAnswer: (at) => expireAnswer(scope, at),
  };
}
