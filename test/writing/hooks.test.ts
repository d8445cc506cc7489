import fs from 'node:fs';
import { deleteComment, restoreComment } from '../../src/content/write/delete-comment.js';
import { deleteTerm } from '../../src/content/write/delete-term.js';
import { createComment, updateComment } from '../../src/content/write/save-comment.js';
import { createPost, updatePost } from '../../src/content/write/save-post.js';
import { createTerm, updateTerm } from '../../src/content/write/save-term.js';
import { publishScheduledPosts } from '../../src/content/write/schedule.js';
import { updateSettings } from '../../src/content/write/settings.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');

test('every hook of the content catalogue fires', async () => {
  const scope = await site.scope('admin');
  const catalogue = fs.readFileSync('src/hooks/catalogue/content.ts', 'utf8');
  const silent = new Set([...catalogue.matchAll(/^ {2}(\w+): \[/gm)].map(([, name]) => name));
  expect(silent.size).toBeGreaterThan(20);
  for (const name of silent) scope.hooks.addFilter(name, (value) => (silent.delete(name), value));

  const term = await createTerm(scope, 'post_tag', { name: 'Hooked' });
  await updateTerm(scope, 'post_tag', term.id, { name: 'Caught' });
  const post = await createPost(scope, 'post', { title: 'Hooked', terms: { post_tag: { terms: [{ id: term.id }] } } });
  await updatePost(scope, post.id, { status: 'publish', commentStatus: 'open' });
  await updatePost(scope, 20, { title: 'A chart' });
  await deleteTerm(scope, 'post_tag', term.id);
  const { id } = await createComment(scope, { postId: post.id, content: 'Hi' });
  await updateComment(scope, id, { content: 'Hello' });
  await deleteComment(scope, id);
  await restoreComment(scope, id);
  await deleteComment(scope, id, { force: true });
  await updateSettings(scope, { blogname: 'Hooked' });
  await site.sql`update posts set date_gmt = '2020-01-01' where id = 51`;
  await publishScheduledPosts.run(site.system(), {});

  expect([...silent]).toEqual([]);
});

test('a listener that throws takes the whole save back', async () => {
  const scope = await site.scope('admin');
  const remove = scope.hooks.addAction('save_post', () => Promise.reject(new Error('No.')));
  await expect(createPost(scope, 'post', { title: 'Vetoed' })).rejects.toThrow('No.');
  remove();
  expect(await site.sql`select from posts where title = 'Vetoed'`).toHaveLength(0);
});
