import { MAX_QUEUED_CHANGES, openChangeQueue } from '../../src/content/watch/change-queue.js';
import { publish, send, subscribe } from '../support/client.js';
import { eventually } from '../support/command.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor', { config: { maxSubscriptions: 3 } });
let url, admin;
beforeAll(async () => ([{ url }, admin] = await Promise.all([site.serve(), site.token('admin')])));

const CONTENT = /* GraphQL */ `
  subscription PostChanges {
    contentChanged(contentTypes: ["post"]) {
      action
      databaseId
      node {
        ... on Post {
          title
        }
      }
    }
  }
`;
const DRAFT = /* GraphQL */ `
  mutation DraftToWatch {
    createPost(input: { title: "Secret", status: DRAFT }) {
      post {
        databaseId
      }
    }
  }
`;
const REVEAL = /* GraphQL */ `
  mutation RevealDraft($id: ID!) {
    updatePost(input: { id: $id, title: "Open", status: PUBLISH }) {
      clientMutationId
    }
  }
`;
const REMOVE = /* GraphQL */ `
  mutation RemoveWatched($id: ID!, $force: Boolean) {
    deletePost(input: { id: $id, forceDelete: $force }) {
      deletedId
    }
  }
`;

const story = ({ results }) =>
  results.map(({ data: { contentChanged: change } }) => `${change.action} ${change.node?.title ?? change.databaseId}`);
const draft = async () => (await send(url, DRAFT, {}, admin)).data.createPost.post.databaseId;

test('each subscriber hears of a post only while they may read it', async () => {
  const visitor = await subscribe(url, CONTENT);
  const editor = await subscribe(url, CONTENT, await site.token('editor1'));
  const editorHas = (count) => eventually(() => editor.results.length === count);

  const id = await draft();
  await editorHas(1);
  await send(url, REVEAL, { id }, admin);
  await eventually(() => visitor.results.length === 1 && editor.results.length === 2);
  await send(url, REMOVE, { id }, admin);
  await editorHas(3);
  await send(url, REMOVE, { id, force: true }, admin);
  await publish(url, 'Last', admin);
  await eventually(() => story(visitor).includes('CREATED Last') && story(editor).includes('CREATED Last'));

  expect(story(visitor)).toEqual(['CREATED Open', `DELETED ${id}`, 'CREATED Last']);
  expect(story(editor)).toEqual(['CREATED Secret', 'UPDATED Open', 'UPDATED Open', `DELETED ${id}`, 'CREATED Last']);
  visitor.leave();
  editor.leave();
});

test('a subscriber who loses their role hears no more of drafts', async () => {
  const editor = await subscribe(url, CONTENT, await site.token('editor1'));
  await draft();
  await eventually(() => editor.results.length > 0);
  await site.cli('user', 'set-role', 'editor1', 'subscriber');
  await draft();
  await publish(url, 'Public', admin);
  await eventually(() => story(editor).includes('CREATED Public'));
  expect(story(editor)).toEqual(['CREATED Secret', 'CREATED Public']);
  editor.leave();
});

test('deleted media is announced', async () => {
  const visitor = await subscribe(
    url,
    /* GraphQL */ `
      subscription MediaChanges {
        mediaChanged {
          action
          databaseId
        }
      }
    `,
  );
  await send(
    url,
    /* GraphQL */ `
      mutation RemoveWatchedMedia {
        deleteMediaItem(input: { id: 20, forceDelete: true, ignoreUses: true }) {
          deletedId
        }
      }
    `,
    {},
    admin,
  );
  await eventually(() => visitor.results.length > 0);
  expect(visitor.results[0].data.mediaChanged).toEqual({ action: 'DELETED', databaseId: 20 });
  visitor.leave();
});

test('a reader that falls behind holds a bounded queue, and is told that it missed changes', async () => {
  const { changes } = site.app.services;
  const queue = openChangeQueue(changes);
  await changes.deliver(
    Array.from({ length: 10 * MAX_QUEUED_CHANGES }, (_, id) => ({ kind: 'post', id, action: 'updated' })),
  );
  expect(await queue.take()).toEqual(['missed']);
  queue.close();
});

test('a subscription past the limit is refused, and those who leave make room', async () => {
  const { url: fresh } = await site.serve();
  const open = [await subscribe(fresh, CONTENT), await subscribe(fresh, CONTENT), await subscribe(fresh, CONTENT)];
  const refused = await subscribe(fresh, CONTENT);
  await refused.ended;
  expect(refused.results[0].errors[0].message).toContain('maxSubscriptions');

  open.forEach((subscription) => subscription.leave());
  await eventually(async () => {
    const next = await subscribe(fresh, CONTENT);
    await publish(fresh, 'Room', admin);
    await eventually(() => next.results.length > 0);
    next.leave();
    return next.results[0].data;
  });
});
