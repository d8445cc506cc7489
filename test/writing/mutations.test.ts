import { setMeta } from '../../src/store/meta.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');

const CREATE_BOOK = /* GraphQL */ `
  mutation WritingCreateBook($input: CreateBookInput!) {
    createBook(input: $input) {
      clientMutationId
      book {
        id
        databaseId
        featuredImageDatabaseId
        genres {
          nodes {
            slug
          }
        }
      }
    }
  }
`;
const UPDATE_BOOK = /* GraphQL */ `
  mutation WritingUpdateBook($input: UpdateBookInput!) {
    updateBook(input: $input) {
      book {
        title
        featuredImageDatabaseId
        genres {
          nodes {
            slug
          }
        }
      }
    }
  }
`;
const UPDATE_SETTINGS = /* GraphQL */ `
  mutation WritingUpdateSettings($input: UpdateSettingsInput!) {
    updateSettings(input: $input) {
      generalSettings {
        title
        timezone
      }
      allSettings {
        readingSettingsPostsPerPage
      }
    }
  }
`;
const CREATE_COMMENT = /* GraphQL */ `
  mutation WritingCreateComment($input: CreateCommentInput!) {
    createComment(input: $input) {
      success
      comment {
        id
        status
      }
    }
  }
`;

const createBook = async (input) => (await site.data(CREATE_BOOK, { input }, 'editor1')).createBook;
const updateBook = async (input) => (await site.data(UPDATE_BOOK, { input }, 'editor1')).updateBook.book;

test('a configured type is created with its image, terms and meta, and null removes the image', async () => {
  const { book, clientMutationId } = await createBook({
    clientMutationId: 'one',
    title: 'Tide Tables',
    featuredImageId: 20,
    genres: { nodes: [{ name: 'Almanac' }] },
    meta: [
      { key: 'price', value: '12' },
      { key: 'sizes', json: ['s', 'm'] },
    ],
  });
  expect([clientMutationId, book.featuredImageDatabaseId]).toEqual(['one', 20]);
  expect(
    await site.sql`select value from post_meta where owner_id = ${book.databaseId} and key = 'sizes'`,
  ).toMatchObject([{ value: 'a:2:{i:0;s:1:"s";i:1;s:1:"m";}' }]);

  const appended = await updateBook({ id: book.id, genres: { nodes: [{ name: 'Atlas' }] } });
  expect(appended).toMatchObject({
    featuredImageDatabaseId: 20,
    genres: { nodes: [{ slug: 'almanac' }, { slug: 'atlas' }] },
  });
  const cleared = await updateBook({ id: book.id, title: null, featuredImageId: null, genres: { append: false } });
  expect(cleared).toEqual({ title: 'Tide Tables', featuredImageDatabaseId: null, genres: { nodes: [] } });
});

test("the ID of another type's post is not found", async () => {
  const { errors } = await site.graphql(UPDATE_BOOK, { input: { id: 96, title: 'x' } }, 'editor1');
  expect(errors[0].extensions.code).toBe('NOT_FOUND');
});

test('a post that someone else has open is saved only on request', async () => {
  const { book } = await createBook({ title: 'Open' });
  const lock = { _edit_lock: `${Math.floor(Date.now() / 1000)}:1` };
  await write(site.system(), (tx) => setMeta(tx, 'post', book.databaseId, lock));
  await expect(updateBook({ id: book.id, title: 'Mine' })).rejects.toThrow(/CONFLICT/);
  expect((await updateBook({ id: book.id, title: 'Mine', ignoreEditLock: true })).title).toBe('Mine');
});

test('a visitor who asks for their comment to be approved has it held, and does not see it', async () => {
  const [{ id }] = await site.sql`
    select id from posts where type = 'post' and status = 'publish' and comment_status = 'open' and password = '' limit 1`;
  const input = { commentOn: id, content: 'Hi', author: 'Bo', authorEmail: 'bo@mail.example', status: 'APPROVE' };
  expect((await site.data(CREATE_COMMENT, { input })).createComment).toEqual({ success: true, comment: null });
  expect((await site.data(CREATE_COMMENT, { input }, 'editor1')).createComment.comment.status).toBe('APPROVE');
});

test('only an administrator changes settings, and one bad value changes none', async () => {
  const input = {
    generalSettingsTitle: 'Quay',
    generalSettingsTimezone: 'Europe/Oslo',
    readingSettingsPostsPerPage: 3,
  };
  expect((await site.graphql(UPDATE_SETTINGS, { input }, 'editor1')).errors[0].extensions.code).toBe('FORBIDDEN');
  const bad = await site.graphql(UPDATE_SETTINGS, { input: { ...input, generalSettingsTimezone: 'Mars' } }, 'admin');
  expect(bad.errors[0].message).toMatch(/timezone_string/);
  expect(site.system().site.option('blogname')).not.toBe('Quay');

  expect((await site.data(UPDATE_SETTINGS, { input }, 'admin')).updateSettings).toEqual({
    generalSettings: { title: 'Quay', timezone: 'Europe/Oslo' },
    allSettings: { readingSettingsPostsPerPage: 3 },
  });
});
