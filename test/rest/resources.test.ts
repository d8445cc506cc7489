import { useSite } from '../support/site.js';
import { call, outcome } from './call.js';

const site = useSite('harbor');
const send = async (line, login, body = undefined) => (await call(site, line, login, body)).body;

test.each([
  ['POST /wp/v2/posts', undefined, { title: 'x' }, '401 rest_cannot_create'],
  ['POST /wp/v2/posts', 'subscriber1', { title: 'x' }, '403 rest_cannot_create'],
  ['POST /wp/v2/posts', 'contributor1', { title: 'x', status: 'publish' }, '403 rest_cannot_publish'],
  ['POST /wp/v2/posts', 'author1', { title: 'x', author: 1 }, '403 rest_cannot_edit_others'],
  ['POST /wp/v2/posts', 'author1', {}, '400 empty_content'],
  ['POST /wp/v2/posts', 'author1', { title: 'x', date: 'soon' }, '400 rest_invalid_param'],
  ['POST /wp/v2/posts', 'author1', { title: 'x', featured_media: 96 }, '400 rest_invalid_featured_media'],
  ['POST /wp/v2/pages', 'author1', { title: 'x' }, '403 rest_cannot_create'],
  ['PUT /wp/v2/posts/70', 'author2', { title: 'x' }, '403 rest_cannot_edit'],
  ['PUT /wp/v2/pages/70', 'admin', { title: 'x' }, '404 rest_post_invalid_id'],
  ['GET /wp/v2/posts/70?context=edit', 'author2', undefined, '403 rest_forbidden_context'],
  ['GET /wp/v2/posts/99999999999999999999', undefined, undefined, '400 rest_invalid_param'],
  ['GET /wp/v2/posts?search=%00', undefined, undefined, '400 rest_invalid_param'],
  ['DELETE /wp/v2/posts/70?force=true', undefined, undefined, '401 rest_cannot_delete'],
  ['DELETE /wp/v2/posts/70?force=true', 'author2', undefined, '403 rest_cannot_delete'],
  ['POST /wp/v2/media', 'contributor1', {}, '403 rest_cannot_create'],
  ['POST /wp/v2/media', 'author1', {}, '400 rest_upload_no_data'],
  ['DELETE /wp/v2/media/16', 'admin', undefined, '501 rest_trash_not_supported'],
  ['DELETE /wp/v2/media/16?force=true', 'admin', undefined, '409 rest_media_in_use'],
  ['POST /wp/v2/categories', 'author1', { name: 'x' }, '403 rest_cannot_create'],
  ['POST /wp/v2/categories', 'editor1', {}, '400 rest_missing_callback_param'],
  ['DELETE /wp/v2/categories/16', 'editor1', undefined, '501 rest_trash_not_supported'],
  ['DELETE /wp/v2/categories/1?force=true', 'editor1', undefined, '403 rest_cannot_delete'],
  ['GET /wp/v2/tags/16', undefined, undefined, '404 rest_term_invalid'],
  ['GET /wp/v2/tags?post=214', undefined, undefined, '401 rest_forbidden_context'],
  ['GET /wp/v2/comments?status=hold', undefined, undefined, '401 rest_forbidden_param'],
  ['GET /wp/v2/comments?author_email=a@mail.example', 'author1', undefined, '403 rest_forbidden_param'],
  ['GET /wp/v2/comments?post=214', undefined, undefined, '401 rest_cannot_read_post'],
  ['GET /wp/v2/comments/84?context=edit', 'author1', undefined, '403 rest_forbidden_context'],
  ['PUT /wp/v2/comments/84', 'subscriber1', { content: 'x' }, '403 rest_cannot_edit'],
  ['GET /wp/v2/users?context=edit', 'editor1', undefined, '403 rest_forbidden_context'],
  ['GET /wp/v2/users?roles=administrator', undefined, undefined, '401 rest_user_cannot_view'],
  ['GET /wp/v2/users?orderby=email', undefined, undefined, '401 rest_forbidden_orderby'],
  ['GET /wp/v2/users/1?context=edit', 'editor1', undefined, '403 rest_forbidden_context'],
  ['PUT /wp/v2/users/1', 'editor1', { name: 'x' }, '403 rest_cannot_edit'],
  [
    'POST /wp/v2/users',
    'editor1',
    { username: 'x', email: 'x@mail.example', password: 'a-long-enough-password' },
    '403 rest_cannot_create_user',
  ],
  ['DELETE /wp/v2/users/4?force=true', 'admin', undefined, '400 rest_missing_callback_param'],
  ['GET /wp/v2/settings', 'editor1', undefined, '403 rest_forbidden'],
  ['PUT /wp/v2/settings', undefined, { title: 'x' }, '401 rest_forbidden'],
  ['GET /wp/v2/types/revision', undefined, undefined, '404 rest_type_invalid'],
  ['GET /wp/v2/statuses/draft', undefined, undefined, '401 rest_cannot_read_status'],
])('%s as %s with %j gives %s', async (line, login, body, expected) => {
  expect(outcome(await call(site, line, login, body))).toBe(expected);
});

test('a post is created, sent back as it was read, trashed and deleted', async () => {
  const input = {
    title: 'Round trip',
    status: 'publish',
    date_gmt: '2024-07-01T16:00:00',
    format: 'aside',
    categories: [16],
  };
  const { status, headers, body: post } = await call(site, 'POST /wp/v2/posts', 'author1', input);
  expect([status, headers.get('location')]).toEqual([201, `https://harbor.example/wp-json/wp/v2/posts/${post.id}`]);
  expect(post).toMatchObject({ date: '2024-07-01T12:00:00', slug: 'round-trip', format: 'aside', categories: [16] });

  const again = await send(`PUT /wp/v2/posts/${post.id}`, 'author1', post);
  expect(again).toEqual({ ...post, modified: again.modified, modified_gmt: again.modified_gmt });
  expect((await send(`DELETE /wp/v2/posts/${post.id}`, 'author1')).status).toBe('trash');
  expect(outcome(await call(site, `DELETE /wp/v2/posts/${post.id}`, 'author1'))).toBe('410 rest_already_trashed');
  expect((await send(`DELETE /wp/v2/posts/${post.id}?force=true`, 'author1')).previous.categories).toEqual([16]);
});

test("a visitor's comment is held, approved, trashed and deleted", async () => {
  const post = await send('POST /wp/v2/posts', 'editor1', { title: 'Talk', status: 'publish', comment_status: 'open' });
  const input = { post: post.id, content: 'Hi', author_name: 'Bo', author_email: 'bo@mail.example' };
  expect(outcome(await call(site, 'POST /wp/v2/comments', undefined, input))).toBe('401 rest_comment_login_required');
  site.system().hooks.addFilter('rest_allow_anonymous_comments', () => true);
  const comment = await send('POST /wp/v2/comments', undefined, input);
  const route = `/wp/v2/comments/${comment.id}`;
  expect([comment.status, comment.author_email]).toEqual(['hold', undefined]);
  expect(outcome(await call(site, 'POST /wp/v2/comments', undefined, input))).toBe('409 comment_duplicate');
  expect(outcome(await call(site, `GET ${route}`))).toBe('401 rest_cannot_read');

  expect(await send(`PUT ${route}`, 'editor1', { status: 'approved' })).toMatchObject({
    author_email: 'bo@mail.example',
  });
  expect(await send(`GET /wp/v2/comments?post=${post.id}`, undefined)).toMatchObject([{ id: comment.id }]);
  expect((await send(`DELETE ${route}`, 'editor1')).status).toBe('trash');
  expect(outcome(await call(site, `DELETE ${route}`, 'editor1'))).toBe('410 rest_already_trashed');
  expect((await send(`DELETE ${route}?force=true`, 'editor1')).deleted).toBe(true);
});

test('a user is created, changes their name but not their role, and leaves their posts to another', async () => {
  const input = {
    username: 'deckhand',
    email: 'deck@mail.example',
    password: 'a-long-enough-password',
    roles: ['author'],
  };
  const user = await send('POST /wp/v2/users', 'admin', input);
  expect(user).toMatchObject({ username: 'deckhand', roles: ['author'], capabilities: { publish_posts: true } });
  expect(JSON.stringify(user)).not.toMatch(/password/);
  expect((await send('PUT /wp/v2/users/me', 'deckhand', { name: 'Deck Hand' })).name).toBe('Deck Hand');
  expect((await call(site, 'PUT /wp/v2/users/me', 'deckhand', { roles: ['editor'] })).status).toBe(403);

  const post = await send('POST /wp/v2/posts', 'deckhand', { title: 'Left behind', status: 'publish' });
  expect((await send(`DELETE /wp/v2/users/${user.id}?force=true&reassign=1`, 'admin')).previous.username).toBe(
    'deckhand',
  );
  expect((await send(`GET /wp/v2/posts/${post.id}`, undefined)).author).toBe(1);
});

test('a visitor cannot find users or comments by an email address', async () => {
  expect(await send('GET /wp/v2/users?search=@', undefined)).toEqual([]);
  expect(await send('GET /wp/v2/comments?search=@', undefined)).toEqual([]);
});

test('settings are read and changed under their REST names', async () => {
  const settings = await send('PATCH /wp/v2/settings', 'admin', {
    title: 'Quay',
    posts_per_page: '4',
    use_smilies: false,
  });
  expect(settings).toMatchObject({
    title: 'Quay',
    posts_per_page: 4,
    use_smilies: false,
    timezone: 'America/New_York',
  });
  expect((await send('GET /?_fields=name', undefined)).name).toBe('Quay');
});

test('types, taxonomies and statuses describe the site', async () => {
  expect((await send('GET /wp/v2/types', undefined)).book).toMatchObject({ rest_base: 'book', taxonomies: ['genre'] });
  expect(Object.keys(await send('GET /wp/v2/taxonomies?type=post', undefined))).toEqual(['category', 'post_tag']);
  expect(Object.keys(await send('GET /wp/v2/statuses', undefined))).toEqual(['publish']);
  expect(await send('GET /wp/v2/statuses', 'author1')).toHaveProperty('draft');
});
