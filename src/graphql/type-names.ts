import type { MenuItem } from '../content/read/menus.js';
import type { Comment, Post, Term, User } from '../db/rows.js';
import type { PostType } from '../site/post-types.js';
import type { Role } from '../site/roles.js';
import type { Taxonomy } from '../site/taxonomies.js';

/** Someone who commented without an account, or whose account the viewer may not see. */
export interface GuestCommenter {
  readonly guestOf: Comment;
}

/** A node that is none of the known rows. It names its own type, and that type defines its own `id`. */
export interface NamedNode {
  readonly __typename: string;
}

export type Addressable = Post | Term | User | Comment | PostType;
export type AnyNode = Addressable | Taxonomy | Role | GuestCommenter | NamedNode;

/**
 * The object types that any file may name by a string, with what their resolvers get. A part of the schema adds its
 * own with `declare module '../type-names.js'`.
 */
export interface ObjectTypes {
  Post: Post;
  Page: Post;
  MediaItem: Post;
  Category: Term;
  Tag: Term;
  ProductCategory: Term;
  ProductTag: Term;
  Comment: Comment;
  CommentAuthor: GuestCommenter;
  User: User;
  UserRole: Role;
  ContentType: PostType;
  Taxonomy: Taxonomy;
  Menu: Term;
  MenuItem: MenuItem;
  UndeclaredContent: Post;
  UndeclaredTerm: Term;
  // Settings are read from the context, so any object will do.
  Settings: object;
  GeneralSettings: object;
  ReadingSettings: object;
  WritingSettings: object;
  DiscussionSettings: object;
  PermalinkSettings: object;
}

/** The same for interfaces. */
export interface InterfaceTypes {
  Node: object;
  DatabaseIdentifier: object;
  UniformResourceIdentifiable: Addressable;
  MenuItemLinkable: Post | Term;
  HierarchicalNode: Post | Term;
  ContentNode: Post;
  HierarchicalContentNode: Post;
  Previewable: Post;
  NodeWithTemplate: Post;
  NodeWithTitle: Post;
  NodeWithContentEditor: Post;
  NodeWithExcerpt: Post;
  NodeWithAuthor: Post;
  NodeWithFeaturedImage: Post;
  NodeWithComments: Post;
  NodeWithTrackbacks: Post;
  NodeWithRevisions: Post;
  NodeWithPageAttributes: Post;
  TermNode: Term;
  HierarchicalTermNode: Term;
  Commenter: User | GuestCommenter;
}

export const upperFirst = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);
export const lowerFirst = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);

/** A post type or taxonomy that has an object type of its own. */
export type Exposed<Kind extends PostType | Taxonomy> = Kind & Required<Pick<Kind, 'graphql'>>;

export const isExposed = <Kind extends PostType | Taxonomy>(kind: Kind): kind is Exposed<Kind> =>
  kind.graphql !== undefined;

/** `Book` for `book`. The compiler cannot know a site's names, so it is told of one with the same shape. */
export const postTypeName = (type: Exposed<PostType>): 'Post' => upperFirst(type.graphql.single) as 'Post';

/** `Genre` for `genre`, typed in the same way. */
export const termTypeName = (taxonomy: Exposed<Taxonomy>): 'Category' =>
  upperFirst(taxonomy.graphql.single) as 'Category';

/** The enum value that WPGraphQL makes of a name: `MEDIUM_LARGE`, `IMAGE_PNG`, `_1536X1536`. */
export function enumValueName(name: string): string {
  const safe = name.replace(/\W/g, '_').toUpperCase();
  return /^\d/.test(safe) ? `_${safe}` : safe.replace(/^__+/, '_');
}

/** The root field that lists a type. Where its two names are the same, it is `allSeries`, as in WPGraphQL. */
export const pluralField = ({ single, plural }: { single: string; plural: string }): string =>
  single === plural ? `all${upperFirst(plural)}` : lowerFirst(plural);
