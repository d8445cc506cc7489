import { lockUndo } from '../../src/deletion/undo/purge.js';
import { importRows } from '../../src/import/import-rows.js';
import { sweepImportsJob } from '../../src/import/take-back.js';
import { eventually } from '../support/command.js';
import { startSite } from '../support/site.js';

const date = '2024-05-01 10:00:00';
const rows = {
  posts: Array.from({ length: 2100 }, (_, index) => ({ id: index + 1, date, title: `Harbour word${index + 1}` })),
  options: { home: 'https://bulk.example' },
};

let site;
const start = async (options) => void (site = await startSite('blank', options));
afterEach(() => site.close());

const stored = async () =>
  (
    await site.sql`
      select (select count(*) from posts) as posts, (select count(*) from post_search) as searched,
        (select count(*) from search_words) as words,
        (select count(*) from pg_indexes where schemaname = current_schema()) as indexes,
        (select count(*) from pg_trigger where tgenabled = 'D') as disabled`
  )[0];

const found = async (search) =>
  (
    await site.data('query ($search: String) { posts(where: { search: $search }) { nodes { databaseId } } }', {
      search,
    })
  ).posts.nodes.map(({ databaseId }) => databaseId);

const transactions = async () =>
  (await site.sql`select xmin::text from posts union select xmin::text from post_search`).length;

/** The process that holds or awaits the strongest lock on a table. */
const lockers = (table, granted) => site.sql`
  select pid from pg_locks
  where database = (select oid from pg_database where datname = current_database())
    and relation = ${table}::regclass and mode = 'AccessExclusiveLock' and granted = ${granted}`;

/** What the statements that begin so are waiting for. */
const waits = async (pattern) =>
  (
    await site.sql`
      select wait_event from pg_stat_activity where datname = current_database() and query ilike ${pattern}
      order by wait_event collate "C"`
  ).map(({ waitEvent }) => waitEvent);

const writePost = (sql) => sql`
  insert into posts (type, status, date, modified, title) values ('post', 'publish', ${date}, ${date}, 'Harbour') returning id`;

describe('a large first import', () => {
  test('writes the search tables in a second transaction', async () => {
    await start();
    await importRows(site.system(), rows);
    expect([await transactions(), await found('word2099')]).toEqual([2, [2099]]);
  });

  test('makes do with one if the pool is small', async () => {
    await start({ env: { PRESSGATE_POOL_SIZE: '2' } });
    await importRows(site.system(), rows);
    expect([await transactions(), await found('word2099')]).toEqual([1, [2099]]);
  });

  test('makes do with one, and waits, if a reader has the search tables', async () => {
    await start();
    let importing;
    await site.sql.begin(async (reader) => {
      await reader`select from search_words`;
      importing = importRows(site.system(), rows);
      await eventually(async () => (await lockers('search_words', false)).length);
    });
    await importing;
    expect([await transactions(), await found('word2099')]).toEqual([1, [2099]]);
  });

  test("makes do with one if an operator's event trigger writes", async () => {
    await start();
    await site.sql.unsafe(`
      create table edition as select 0 as number;
      create function note() returns event_trigger language plpgsql as $$ begin update edition set number = number + 1; end $$;
      create event trigger note on ddl_command_end execute function note()`);
    await importRows(site.system(), rows);
    expect([await transactions(), await found('word2099')]).toEqual([1, [2099]]);
  });

  test('is refused if a post is written while it copies files', async () => {
    await start();
    let outcome;
    await site.sql.begin(async (writer) => {
      await lockUndo(writer);
      outcome = importRows(site.system(), rows).catch((error) => error);
      await eventually(async () => (await waits('%')).includes('advisory'));
      await writePost(writer);
    });
    expect((await outcome).message).toMatch(/has posts of its own/);
    expect(await found('harbour')).toHaveLength(1);
  });

  test('changes nothing if it fails after the search tables were committed', async () => {
    await start();
    await site.sql.unsafe(`
      create function refuse() returns trigger language plpgsql as $$ begin raise 'Refused at the commit'; end $$;
      create constraint trigger refuse after insert on installation initially deferred for each row execute function refuse()`);
    const before = await stored();
    await expect(importRows(site.system(), rows)).rejects.toThrow('Refused at the commit');
    expect(await stored()).toEqual(before);
  });

  const terminate = (table) => () => site.sql`select pg_terminate_backend(pid, 5000) from (${lockers(table, true)}) it`;

  test.each([
    ['it loses its own connection', terminate('posts')],
    ['it loses the connection of the search tables', terminate('post_search')],
    ['it is interrupted', (controller) => controller.abort()],
  ])('changes nothing if %s while the search index is being built', async (_, disturb) => {
    await start();
    await site.sql.unsafe(`
      create function wait_for_test(id bigint) returns boolean language plpgsql immutable as $$
      begin perform pg_advisory_xact_lock_shared(1); return true; end $$;
      create index on post_search (wait_for_test(id))`);
    const before = await stored();
    const controller = new AbortController();
    let outcome;
    await site.sql.begin(async (gate) => {
      await gate`select pg_advisory_xact_lock(1)`;
      outcome = importRows(site.system(), rows, { signal: controller.signal }).catch((error) => error);
      await eventually(async () => (await waits('create index%')).join() === 'ClientRead,advisory');
      // A server's sweep neither waits for the import nor disturbs it.
      await sweepImportsJob.run(site.system());
      await disturb(controller);
      if (controller.signal.aborted) await outcome;
    });
    expect(await outcome).toMatchObject({ message: expect.any(String) });
    expect(await stored()).toEqual(before);
  });
});

describe('the search rows of an import that was killed between its two commits', () => {
  async function leaveStrayRows() {
    await importRows(site.system(), rows);
    await site.sql.begin(async (sql) => {
      await sql`alter table posts disable trigger search_after_delete`;
      await sql`delete from posts`;
      await sql`alter table posts enable trigger search_after_delete`;
      await sql`delete from installation where name = 'import'`;
    });
  }

  beforeEach(() => start());

  test('are in no answer, and a server removes them', async () => {
    await leaveStrayRows();
    expect([await found('harbour'), (await stored()).searched]).toEqual([[], rows.posts.length]);
    await sweepImportsJob.run(site.system());
    expect(await stored()).toMatchObject({ searched: 0, words: 0 });
  });

  test('go without those of a post that was written since', async () => {
    await leaveStrayRows();
    const [{ id }] = await writePost(site.sql);
    await sweepImportsJob.run(site.system());
    expect([await found('harbour'), (await stored()).searched]).toEqual([[id], 1]);
  });

  test('do not stand in the way of the next import', async () => {
    await leaveStrayRows();
    await importRows(site.system(), { ...rows, posts: [{ id: 7, date, title: 'Quay' }] });
    expect([await found('quay'), await found('harbour'), (await stored()).searched]).toEqual([[7], [], 1]);
  });
});
