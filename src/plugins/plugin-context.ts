import { findPosts, type FoundPosts, type QueryArgs } from '../content/find/find-posts.js';
import { loadVisiblePost, loadVisiblePosts } from '../content/find/visible-posts.js';
import { archivePath, authorPath } from '../content/links/archive-link.js';
import { permalinkOf } from '../content/links/permalink.js';
import { termLink } from '../content/links/term-link.js';
import { postAncestors, termAncestors } from '../content/read/ancestors.js';
import { isRestricted } from '../content/read/post-access.js';
import { loadPostTerms } from '../content/read/post-terms.js';
import { loadVisibleComment } from '../content/read/visible-comments.js';
import { isReadableTaxonomy, loadVisibleTerm } from '../content/read/visible-terms.js';
import { findUser, loadVisibleUser } from '../content/read/visible-users.js';
import { renderContent, renderExcerpt, renderTitle } from '../content/rendered/index.js';
import { editPost } from '../content/write/edit-post.js';
import { createPost, type PostInput } from '../content/write/save-post.js';
import type { Comment, OwnerKind, Post, Term, User } from '../db/rows.js';
import type { Mail } from '../hooks/catalogue/users.js';
import { imageSource } from '../images/responsive.js';
import type { Log } from '../log.js';
import { queueMail } from '../mail/send-mail.js';
import { attachmentOf } from '../media/attachment.js';
import type { PostType } from '../site/post-types.js';
import type { Site } from '../site/site.js';
import { SYSTEM, VISITOR, type Viewer } from '../site/viewer.js';
import { enqueue, type EnqueueOptions } from '../store/jobs.js';
import { loadMeta, setMeta, type Meta } from '../store/meta.js';
import { actingAs, expireAnswer, type Scope } from '../store/scope.js';
import { loadViewer } from '../store/users.js';
import { write } from '../store/write.js';
import { createNonce, verifyNonce } from '../users/nonces.js';
import { pluginStore, type PluginStore } from './plugin-store.js';

export const PLUGIN_JOB = 'plugin_job';

export interface PluginImage {
  readonly attachment: Post;
  readonly url: string;
  /** In pixels, or 0 if unknown. */
  readonly width: number;
  readonly height: number;
  readonly alt: string;
}

/** What a plugin's code can do during one request, write or job. Inside a write, all of it is part of that write. */
export interface PluginContext {
  readonly viewer: Pick<Viewer, 'id' | 'user' | 'roles' | 'can'>;
  readonly site: Pick<Site, 'home' | 'zone' | 'option' | 'optionValue' | 'postTypes' | 'taxonomies'>;
  readonly log: Pick<Log, 'debug' | 'info' | 'warn' | 'error'>;
  readonly store: PluginStore;
  /** This plugin's entry under `pluginSettings` in the config. */
  readonly settings: unknown;

  /** These show only what the viewer may read, and those that take an ID or a row are batched. */
  findPosts(args: QueryArgs | string): Promise<Pick<FoundPosts, 'ids' | 'posts' | 'foundPosts'>>;
  getPost(id: number): Promise<Post | undefined>;
  getTerm(id: number): Promise<Term | undefined>;
  getUser(id: number): Promise<User | undefined>;
  getComment(id: number): Promise<Comment | undefined>;
  /** An attachment's image at a named size, or in full. */
  getImage(id: number, size?: string): Promise<PluginImage | undefined>;
  findUser(by: 'slug' | 'login' | 'email', text: string): Promise<User | undefined>;
  termsOf(post: Post): Promise<Term[]>;
  /** The parent first. */
  ancestorsOf<Node extends Post | Term>(node: Node): Promise<Node[]>;
  linkOf(node: Post | Term | User): Promise<string>;
  /** The address of the list of a type's posts, if it has one. */
  archiveLinkOf(type: PostType): Promise<string | undefined>;
  /** Whether a password hides a post's text from the viewer. The row holds that text all the same. */
  isLocked(post: Post): boolean;
  /** A post's text as HTML. Undefined if it is locked, which a title never is. */
  render(post: Post, part: 'title' | 'content' | 'excerpt'): Promise<string | undefined>;

  /** These check the viewer's rights, as the mutations do. */
  createPost(type: string, input: PostInput): Promise<Post>;
  updatePost(id: number, input: PostInput): Promise<Post>;

  /** These check no rights: the plugin decides what to show and store. Null removes a key. */
  getMeta(kind: OwnerKind, id: number): Promise<Pick<Meta, 'text' | 'value' | 'all'>>;
  setMeta(kind: OwnerKind, id: number, entries: Readonly<Record<string, string | null>>): Promise<void>;

  /** The same context with someone else's rights. */
  actingAs(who: User | 'system' | 'visitor'): Promise<PluginContext>;
  /** Makes one write of all that `work` does through the context it is given. It runs again if it loses a deadlock. */
  transaction<Result>(work: (context: PluginContext) => Promise<Result>): Promise<Result>;
  /** Queues a mail. */
  sendMail(mail: Mail): Promise<void>;
  createNonce(action: string): Promise<string>;
  verifyNonce(nonce: string, action: string): Promise<boolean>;

  /** Queues one of this plugin's jobs. The payload must be JSON. */
  enqueue(job: string, payload?: unknown, options?: EnqueueOptions): Promise<void>;
  /** Visitors' answers are cached until the next write. Call this if one depends on anything else. */
  expireAnswer(at?: Date): void;
}

export function pluginContext(scope: Scope, slug: string): PluginContext {
  return {
    viewer: scope.viewer,
    site: scope.site,
    settings: scope.config.pluginSettings[slug],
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
    getComment: (id) => loadVisibleComment(scope, id),
    getImage: (id, size) => visibleImage(scope, id, size),
    findUser: (by, text) => findUser(scope, by, text),
    termsOf: async (post) =>
      (await loadPostTerms(scope, post.id)).filter(({ taxonomy }) => isReadableTaxonomy(scope, taxonomy)),
    ancestorsOf: async <Node extends Post | Term>(node: Node) => (await visibleAncestors(scope, node)) as Node[],
    async archiveLinkOf(type) {
      const path = await archivePath(scope, type);
      return path && scope.site.home + path;
    },
    isLocked: (post) => isRestricted(scope, post),
    async linkOf(node) {
      if ('login' in node) return scope.site.home + authorPath(scope.site, node);
      return 'taxonomy' in node ? termLink(scope, node) : permalinkOf(scope, node);
    },
    async render(post, part) {
      if (part === 'title') return renderTitle(scope, post);
      if (isRestricted(scope, post)) return undefined;
      return (await (part === 'content' ? renderContent : renderExcerpt)(scope, post)) ?? undefined;
    },
    createPost: (type, input) => createPost(scope, type, input),
    updatePost: (id, input) => editPost(scope, id, input),
    getMeta: (kind, id) => loadMeta(scope, kind, id),
    setMeta: (kind, id, entries) => write(scope, (tx) => setMeta(tx, kind, id, entries)),
    async actingAs(who) {
      const viewer = typeof who === 'object' ? await loadViewer(scope, who) : who === 'system' ? SYSTEM : VISITOR;
      return pluginContext(actingAs(scope, viewer), slug);
    },
    transaction: (work) => write(scope, (tx) => work(pluginContext(tx, slug))),
    sendMail: (mail) => write(scope, (tx) => queueMail(tx, mail)),
    createNonce(action) {
      expireAnswer(scope);
      return createNonce(scope, action);
    },
    async verifyNonce(nonce, action) {
      expireAnswer(scope);
      return Boolean(await verifyNonce(scope, nonce, [action]));
    },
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

async function visibleImage(scope: Scope, id: number, size?: string): Promise<PluginImage | undefined> {
  const post = await loadVisiblePost(scope, id);
  if (post?.type !== 'attachment') return undefined;
  const attachment = await attachmentOf(scope, post);
  const source = imageSource(scope.site, attachment, size);
  return (
    source && { attachment: post, url: source.url, width: source.width, height: source.height, alt: attachment.alt }
  );
}

async function visibleAncestors(scope: Scope, node: Post | Term): Promise<readonly (Post | Term)[]> {
  if ('taxonomy' in node) return termAncestors(scope, node);
  return loadVisiblePosts(
    scope,
    (await postAncestors(scope, node)).map(({ id }) => id),
  );
}
