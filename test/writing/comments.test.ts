import { deleteComment, restoreComment } from '../../src/content/write/delete-comment.js';
import { createComment, updateComment } from '../../src/content/write/save-comment.js';
import { createPost } from '../../src/content/write/save-post.js';
import { comments } from '../../src/store/comments.js';
import { setOption } from '../../src/store/options.js';
import { posts } from '../../src/store/posts.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';

const publish = async (site, input = {}) =>
  createPost(await site.scope('author1'), 'post', {
    title: 'Talk',
    status: 'publish',
    commentStatus: 'open',
    ...input,
  });
const ANN = { authorName: 'Ann', authorEmail: 'ann@mail.example' };

describe('with the flood rule off', () => {
  const site = useSite('harbor');
  let post;
  beforeEach(async () => void (post = await publish(site)));
  const say = async (content, more = {}, login = undefined) =>
    createComment(await site.scope(login), { postId: post.id, content, ...ANN, ...more });
  const option = (name, value) => write(site.system(), (tx) => setOption(tx, name, value));
  const count = async () => (await posts.load(site.system(), post.id)).commentCount;

  test("a stranger's first comment is held, and once it is approved the next is not", async () => {
    const first = await say('Hello');
    expect([first.approved, await count()]).toEqual(['0', 0]);
    await updateComment(await site.scope('author1'), first.id, { status: 'approve' });
    expect([(await say('Again')).approved, await count()]).toEqual(['1', 2]);
  });

  test("links and the site's word lists hold or discard a known commenter's comment", async () => {
    await say('Known', { userId: 0, status: 'approve' }, 'editor1');
    await option('moderation_keys', 'casino\n');
    await option('disallowed_keys', 'pills');
    expect((await say('<a href="https://a.example">https://a.example</a>')).approved).toBe('1');
    expect((await say('https://a.example and https://b.example')).approved).toBe('0');
    expect((await say('CASINO')).approved).toBe('0');
    expect((await say('pi<b>lls</b>')).approved).toBe('trash');
  });

  test("the post's author is approved at once, under the name of their account", async () => {
    expect(await say('Thanks', {}, 'author1')).toMatchObject({ approved: '1', authorName: 'Author One' });
  });

  test('markup is filtered, and links are marked as those of a visitor', async () => {
    const { content } = await say('<a href="https://a.example" onclick="go()">x</a><img src="y">');
    expect(content).toBe('<a href="https://a.example" rel="nofollow ugc">x</a>');
  });

  test('a comment that is sent twice at once is stored once', async () => {
    const results = await Promise.allSettled([say('Twice'), say('Twice')]);
    expect(results.map((result) => result.reason?.code).filter(Boolean)).toEqual(['CONFLICT']);
  });

  test.each([
    [{ content: ' <img> ' }, /needs some text/],
    [{ authorName: 'n'.repeat(246) }, /too long/],
    [{ authorEmail: '' }, /name and email/],
    [{ authorEmail: 'ann' }, /not an email/],
    [{ authorUrl: 'javascript:go()' }, /not a web address/],
    [{ parentId: 8 }, /to reply to/],
    [{ status: 'approve' }, /status, type or date/],
    [{ userId: 1 }, /another user/],
  ])('a visitor who sends %j is refused', async (input, message) => {
    await expect(say('Hi', input)).rejects.toThrow(message);
  });

  test('closed, unpublished and protected posts refuse comments', async () => {
    const on = async (input, more = {}) => say('Hi', { postId: (await publish(site, input)).id, ...more });
    await expect(on({ commentStatus: 'closed' })).rejects.toThrow(/closed/);
    await expect(on({ status: 'draft' })).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await expect(on({ password: 'key' })).rejects.toThrow(/protected/);
    expect(await on({ password: 'key' }, { password: 'key' })).toMatchObject({ content: 'Hi' });
  });

  test('a user edits their own comment but cannot approve it, and an edit is moderated again', async () => {
    const own = await site.scope('subscriber1');
    const { id } = await say('Mine', {}, 'subscriber1');
    await expect(updateComment(own, id, { status: 'approve' })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(updateComment(await site.scope('author2'), id, { content: 'x' })).rejects.toThrow(/not allowed/);
    await updateComment(await site.scope('editor1'), id, { status: 'approve' });
    expect((await updateComment(own, id, { content: 'https://a.example https://b.example' })).approved).toBe('0');
  });

  test('a user cannot edit or destroy their comment once a moderator has trashed it', async () => {
    const own = await site.scope('subscriber1');
    const { id } = await say('Rude', {}, 'subscriber1');
    await deleteComment(await site.scope('editor1'), id);
    await expect(updateComment(own, id, { content: 'Ruder' })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(deleteComment(own, id, { force: true })).rejects.toMatchObject({ code: 'FORBIDDEN' });
  });

  test('only a moderator can reply to a held comment', async () => {
    const held = await say('Held', { authorName: 'Bo', authorEmail: 'bo@mail.example' });
    await expect(say('Reply', { parentId: held.id })).rejects.toThrow(/to reply to/);
    expect((await say('Reply', { parentId: held.id }, 'editor1')).parentId).toBe(held.id);
  });

  test("a visitor who types a user's name and address does not inherit their approval", async () => {
    const { authorName, authorEmail, approved } = await say('Mine', {}, 'author1');
    expect([approved, (await say('Also mine', { authorName, authorEmail })).approved]).toEqual(['1', '0']);
  });

  test('where the site asks for it, only those who have signed in can comment', async () => {
    await option('comment_registration', '1');
    try {
      await expect(say('Hi')).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
      expect((await say('Hi', {}, 'subscriber1')).content).toBe('Hi');
    } finally {
      await option('comment_registration', '0');
    }
  });

  test('a trashed comment is restored as it was, and deleting one for good keeps its replies', async () => {
    const editor = await site.scope('editor1');
    const top = await say('Top', {}, 'editor1');
    const reply = await say('Reply', { parentId: top.id }, 'editor1');
    expect([(await deleteComment(editor, top.id)).approved, await count()]).toEqual(['trash', 1]);
    expect([(await restoreComment(editor, top.id)).approved, await count()]).toEqual(['1', 2]);
    await deleteComment(editor, top.id, { force: true });
    expect([(await comments.load(editor, reply.id)).parentId, await count()]).toEqual([0, 1]);
  });
});

describe('with the flood rule on', () => {
  const site = useSite('harbor', { env: { PRESSGATE_RATE_LIMIT: 'on' } });

  test('a second comment from the same address must wait, and one from elsewhere need not', async () => {
    const post = await publish(site);
    const say = async (address, authorEmail) =>
      createComment(
        await site.scope(),
        { postId: post.id, content: 'Hi', authorName: 'Ann', authorEmail },
        { client: { address, headers: new Headers() } },
      );
    await say('192.0.2.1', 'a@mail.example');
    await expect(say('192.0.2.1', 'b@mail.example')).rejects.toMatchObject({ code: 'RATE_LIMITED' });
    expect(await say('192.0.2.2', 'c@mail.example')).toMatchObject({ authorIp: '192.0.2.2' });
  });
});
