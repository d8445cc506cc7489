export type UsersActions = {
  /** A user's roles were replaced. */
  set_user_role: [userId: number, role: string, oldRoles: readonly string[]];
};

export type UsersFilters = {
  /** The address of an avatar. */
  get_avatar_url: [url: string, email: string, size: number];
  /** An avatar's `<img>` tag, to use in place of the usual one. */
  pre_get_avatar: [html: string | null, email: string, size: number];
  /** An avatar's `<img>` tag. */
  get_avatar: [html: string, email: string, size: number];
};
