import type { Comment, Post, Term, User } from '../db/rows.js';

/** The object types that any file may name by a string, with what their resolvers get. */
export interface ObjectTypes {
  Post: Post;
  Page: Post;
  MediaItem: Post;
  Comment: Comment;
  User: User;
}

/** The same for interfaces. */
export interface InterfaceTypes {
  ContentNode: Post;
  TermNode: Term;
}
