import { creatorsOf, managersOf } from './mutation-rows.js';
import { ADMINS, AUTHORS, EDITORS, ID, MEMBERS, NOBODY, OWNER, SHOP, TAXONOMIES, WRITERS } from './secrets.js';

const TERM_ROUTES = Object.entries(TAXONOMIES).flatMap(([taxonomy, [, , route]]) => (route ? [[taxonomy, route]] : []));
const POST_ROUTES = [
  ['posts', 'draft', WRITERS, EDITORS],
  ['pages', 'page', EDITORS, EDITORS],
  ['book', 'book', WRITERS, EDITORS],
  ['product', 'newproduct', SHOP, SHOP],
];
const list = (route, ...queries) =>
  ['', 'search=secret', 'context=edit', ...queries].map((query) => `/wp/v2/${route}?per_page=3&${query}`);
const one = (route, ...ids) =>
  ids.flatMap((id) => [`/wp/v2/${route}/${id}?_embed`, `/wp/v2/${route}/${id}?context=edit`]);

/** Each must give the same reply whether or not the viewer's forbidden secrets exist. */
export const REST_READS = [
  '/?_fields=name,description',
  '/wp/v2?_fields=namespace',
  ...POST_ROUTES.flatMap(([route, name]) => [...list(route, 'status=draft,private'), ...one(route, ID[name])]),
  ...one('posts', ID.open, ID.protected, ID.entry),
  ...list('media', `parent=${ID.private}`),
  ...one('media', ID.attachment),
  ...TERM_ROUTES.flatMap(([taxonomy, route]) => [
    `/wp/v2/${route}?post=${ID.draft}`,
    `/wp/v2/${route}/${ID[taxonomy]}`,
  ]),
  ...list('comments', `post=${ID.private}`, 'status=hold', 'author_email=secretreader@mail.example'),
  ...one('comments', ID.comment, ID.held, ID.onprivate, ID.onprotected),
  ...list(
    'users',
    'orderby=email&order=desc',
    'roles=subscriber',
    'search=secretemail@mail.example',
    'slug=secretaccount',
  ),
  ...one('users', OWNER, ID.account, 'me'),
  '/wp/v2/search?search=secret',
  ...['types', 'types/post', 'taxonomies', 'taxonomies/category', 'statuses', 'statuses/draft', 'settings'].map(
    (route) => `/wp/v2/${route}`,
  ),
];

/** Who may send it, the method and route, and the body. Everyone else must be refused, and change nothing. */
export const REST_WRITES = [
  ...POST_ROUTES.flatMap(([route, name, creators, editors]) => [
    [creators, `POST /wp/v2/${route}`, { title: 'New' }],
    [editors, `POST /wp/v2/${route}/${ID[name]}`, { title: 'New' }],
    [editors, `DELETE /wp/v2/${route}/${ID[name]}?force=true`],
  ]),
  [AUTHORS, 'POST /wp/v2/media', 'file'],
  [EDITORS, `POST /wp/v2/media/${ID.attachment}`, { alt_text: 'New' }],
  [EDITORS, `DELETE /wp/v2/media/${ID.spare}?force=true`],
  ...TERM_ROUTES.flatMap(([taxonomy, route]) => [
    [creatorsOf(taxonomy), `POST /wp/v2/${route}`, { name: 'New' }],
    [managersOf(taxonomy), `POST /wp/v2/${route}/${ID[taxonomy]}`, { name: 'New' }],
    [managersOf(taxonomy), `DELETE /wp/v2/${route}/${ID[taxonomy]}?force=true`],
  ]),
  [EDITORS, 'POST /wp/v2/comments', { post: ID.private, content: 'New' }],
  [EDITORS, `POST /wp/v2/comments/${ID.held}`, { status: 'approved' }],
  [EDITORS, `DELETE /wp/v2/comments/${ID.held}`],
  [ADMINS, 'POST /wp/v2/users', { username: 'new', email: 'new@mail.example', password: 'a new password' }],
  [ADMINS, `POST /wp/v2/users/${OWNER}`, { nickname: 'New' }],
  [ADMINS, `DELETE /wp/v2/users/${ID.account}?force=true&reassign=1`],
  [MEMBERS, 'POST /wp/v2/users/me', { nickname: 'New' }],
  [NOBODY, 'DELETE /wp/v2/users/me?force=true&reassign=3'],
  [ADMINS, 'POST /wp/v2/settings', { title: 'New' }],
  [
    EDITORS,
    'POST /batch/v1',
    { requests: [{ method: 'POST', path: `/wp/v2/posts/${ID.draft}`, body: { title: 'New' } }] },
  ],
];
