import type { Comment, User } from '../../db/rows.js';
import type { PressgateError } from '../../errors.js';

export interface Mail {
  /** One bare address each. */
  to: readonly string[];
  subject: string;
  message: string;
  /** They never add a recipient. */
  headers?: Readonly<Record<string, string>>;
  /** Files to attach. One with a `cid` is embedded. */
  attachments?: readonly { path: string; filename?: string; cid?: string }[];
}

/** The parts of one of WordPress's sign-in cookies. */
export interface AuthCookie {
  username: string;
  expiration: number;
  token: string;
  hmac: string;
}

export type UsersActions = {
  /** A request's credentials were checked, or someone signed in or out during it. Null is a visitor. */
  set_current_user: [user: User | null];
  /** Someone gave the right password. */
  wp_login: [login: string, user: User];
  /** A sign-in was refused. */
  wp_login_failed: [username: string, error: PressgateError];
  /** A user signed out. */
  wp_logout: [userId: number];
  /** A sign-in cookie is about to be set. */
  set_auth_cookie: [cookie: string, expiration: number, userId: number];
  /** Follows `set_auth_cookie`, for the same cookie. */
  set_logged_in_cookie: [cookie: string, expiration: number, userId: number];
  /** The sign-in cookie is about to be cleared. */
  clear_auth_cookie: [];
  /** A sign-in cookie does not have its four parts. */
  auth_cookie_malformed: [cookie: string, scheme: string];
  /** A sign-in cookie has expired. */
  auth_cookie_expired: [cookie: AuthCookie];
  /** A sign-in cookie names no user. */
  auth_cookie_bad_username: [cookie: AuthCookie];
  /** A sign-in cookie's signature is wrong. */
  auth_cookie_bad_hash: [cookie: AuthCookie];
  /** A sign-in cookie's session has ended. */
  auth_cookie_bad_session_token: [cookie: AuthCookie];
  /** A sign-in cookie was accepted. */
  auth_cookie_valid: [cookie: AuthCookie, user: User];
  /** A nonce was refused. */
  wp_verify_nonce_failed: [nonce: string, action: string, user: User | null];
  /** A user's password was changed or reset. */
  wp_set_password: [password: string, userId: number, before: User];
  /** A user chose a new password with a reset key. */
  after_password_reset: [user: User];
  /** A user was created, or registered. */
  user_register: [userId: number, user: User];
  /** A user was edited. */
  profile_update: [userId: number, before: User, after: User];
  /** A user's roles were replaced. */
  set_user_role: [userId: number, role: string, oldRoles: readonly string[]];
  /** A user is about to be deleted. Throwing prevents it. */
  delete_user: [userId: number, reassignId: number | null, user: User];
  /** A user was deleted. */
  deleted_user: [userId: number, reassignId: number | null, user: User];
  /** A mail was handed to the SMTP server, or written to the data folder. */
  wp_mail_succeeded: [mail: Mail];
  /** An attempt to send a mail failed. */
  wp_mail_failed: [error: unknown, mail: Mail];
};

export type UsersFilters = {
  /** Who signs in, after the usual password check. Null refuses. */
  authenticate: [user: User | null, username: string, password: string];
  /** Whether a password matches a hash. The ID is 0 for an unknown user. */
  check_password: [matches: boolean, password: string, hash: string, userId: number];
  /** Whether a hash is replaced at this sign-in. */
  password_needs_rehash: [outdated: boolean, hash: string, userId: number];
  /** bcrypt's cost for new hashes. */
  wp_hash_password_options: [options: { cost: number }];
  /** A generated password. */
  random_password: [password: string, length: number, special: boolean, extraSpecial: boolean];
  /** The secret that signs a kind of cookie, or nonces. */
  salt: [salt: string, scheme: string];
  /** A new sign-in cookie's value. */
  auth_cookie: [cookie: string, userId: number, expiration: number, scheme: string];
  /** How many seconds a sign-in cookie lasts. */
  auth_cookie_expiration: [seconds: number, userId: number, remember: boolean];
  /** Whether the reply sets or clears the sign-in cookie. */
  send_auth_cookies: [send: boolean];
  /** How many seconds a nonce lasts at most. */
  nonce_life: [seconds: number, action: string];
  /** The user ID that a visitor's nonce is bound to. */
  nonce_user_logged_out: [userId: number, action: string];
  /** The hosts that a safe redirect may lead to. */
  allowed_redirect_hosts: [hosts: readonly string[], host: string];
  /** Where a redirect leads. */
  wp_redirect: [location: string, status: number];
  /** A redirect's status. */
  wp_redirect_status: [status: number, location: string];
  /** A redirect's `X-Redirect-By` header. The empty text leaves it out. */
  x_redirect_by: [name: string, status: number, location: string];
  /** Where a safe redirect leads in place of a foreign host. */
  wp_safe_redirect_fallback: [location: string, status: number];
  /** The address of an avatar. */
  get_avatar_url: [url: string, email: string, size: number];
  /** An avatar's `<img>` tag, to use in place of the usual one. */
  pre_get_avatar: [html: string | null, email: string, size: number];
  /** An avatar's `<img>` tag. */
  get_avatar: [html: string, email: string, size: number];
  /** A mail that is about to be sent. */
  wp_mail: [mail: Mail];
  /** Anything but null means that a listener has dealt with the mail, so it is not sent. */
  pre_wp_mail: [handled: boolean | null, mail: Mail];
  /** The sender's address. */
  wp_mail_from: [address: string];
  /** The sender's name. */
  wp_mail_from_name: [name: string];
  /** `text/plain`, or `text/html` for a message that a listener has made into HTML. */
  wp_mail_content_type: [type: string];
  /** The mail with a link to reset a password. */
  retrieve_password_notification_email: [mail: Mail, key: string, user: User];
  /** The mail that tells a user that their password was changed. */
  password_change_email: [mail: Mail, user: User];
  /** The mail that tells a user's old address about the new one. */
  email_change_email: [mail: Mail, user: User];
  /** The mail that tells the administrator that a user reset their password. */
  wp_password_change_notification_email: [mail: Mail, user: User];
  /** Whether the administrator hears of a new user. */
  wp_send_new_user_notification_to_admin: [send: boolean, user: User];
  /** Whether a new user is welcomed. */
  wp_send_new_user_notification_to_user: [send: boolean, user: User];
  /** The mail that tells the administrator of a new user. */
  wp_new_user_notification_email_admin: [mail: Mail, user: User];
  /** The mail that welcomes a new user. */
  wp_new_user_notification_email: [mail: Mail, user: User];
  /** Whether authors hear of comments that they wrote or approved themselves. */
  comment_notification_notify_author: [notify: boolean, comment: Comment];
  /** Who hears of an approved comment. */
  comment_notification_recipients: [addresses: readonly string[], comment: Comment];
  /** The subject of the mail about an approved comment. */
  comment_notification_subject: [subject: string, comment: Comment];
  /** The text of the mail about an approved comment. */
  comment_notification_text: [text: string, comment: Comment];
  /** The headers of the mail about an approved comment. */
  comment_notification_headers: [headers: Readonly<Record<string, string>>, comment: Comment];
  /** Whether anyone hears of a held comment. */
  notify_moderator: [notify: boolean, comment: Comment];
  /** Who hears of a held comment. */
  comment_moderation_recipients: [addresses: readonly string[], comment: Comment];
  /** The subject of the mail about a held comment. */
  comment_moderation_subject: [subject: string, comment: Comment];
  /** The text of the mail about a held comment. */
  comment_moderation_text: [text: string, comment: Comment];
  /** The headers of the mail about a held comment. */
  comment_moderation_headers: [headers: Readonly<Record<string, string>>, comment: Comment];
};
