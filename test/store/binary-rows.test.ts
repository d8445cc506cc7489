import fc from 'fast-check';
import { BinaryRows } from '../../src/db/binary-rows.js';
import { seeded } from '../support/seeded.js';
import { useSite } from '../support/site.js';

const site = useSite('blank');

const WRITERS = { big: 'bigint', small: 'int', flag: 'boolean', at: 'timestamp', words: 'text', keys: 'ints' };

/** The rows as PostgreSQL gives them back. */
const copied = (given) =>
  site.sql.begin(async (sql) => {
    await sql`
      create temp table copied (place serial, big bigint, small int, flag boolean, at timestamp, words text, keys int[])
      on commit drop`;
    const rows = new BinaryRows();
    for (const row of given) {
      rows.row(6);
      for (const [column, writer] of Object.entries(WRITERS))
        if (row[column] === null) rows.null();
        else rows[writer](column === 'keys' ? Int32Array.from(row.keys) : row[column]);
    }
    await rows.copyTo(sql, sql`copied (${sql(Object.keys(WRITERS))})`);
    const stored = await sql`
      select big::text, small, flag, to_char(at, 'YYYY-MM-DD HH24:MI:SS') as at, words, keys from copied order by place`;
    return stored.map((row) => ({ ...row, big: row.big === null ? null : Number(row.big) }));
  });

const timestamp = fc
  .date({ min: new Date('0001-01-01T00:00:00Z'), max: new Date('9999-12-31T23:59:59Z'), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 19).replace('T', ' '));
const anyRow = fc.record(
  {
    big: fc.option(fc.maxSafeInteger()),
    small: fc.option(fc.integer()),
    flag: fc.option(fc.boolean()),
    at: fc.option(timestamp),
    words: fc.option(
      fc.oneof(fc.string({ maxLength: 40 }), fc.string({ unit: 'grapheme', maxLength: 200, size: 'max' })),
    ),
    keys: fc.option(fc.array(fc.integer())),
  },
  { noNullPrototype: true },
);

test('PostgreSQL reads each value as it was written, across the ends of chunks', async () => {
  const rows = fc.sample(anyRow, seeded(8, 3000));

  expect(await copied(rows)).toEqual(rows);
});

test('the ends of each range, and texts longer than a chunk, arrive whole', async () => {
  const rows = [
    [Number.MIN_SAFE_INTEGER, -(2 ** 31), '0001-01-01 00:00:00', '海'.repeat(16_383)],
    [-1, -1, '0099-02-28 23:59:59', 'é\\\t\n'.repeat(100_000)],
    [2 ** 32, 0, '2000-02-29 12:00:00', `${'a'.repeat(31)}é`],
    [Number.MAX_SAFE_INTEGER, 2 ** 31 - 1, '9999-12-31 23:59:59', ''],
  ].map(([big, small, at, words]) => ({ big, small, flag: true, at, words, keys: [small] }));

  expect(await copied(rows)).toEqual(rows);
});

test('rows that wait are untouched while the memory of sent ones is used again', async () => {
  const lines = (name) => Array.from({ length: 300 }, (_, n) => `${name} ${n} `.repeat(100));
  const fill = (rows, name) => lines(name).reduce((all, line) => all.row(1).text(line), rows);
  const stored = await site.sql.begin(async (sql) => {
    await sql`create temp table copied (place serial, line text) on commit drop`;
    const send = (rows) => rows.copyTo(sql, sql`copied (line)`);
    const first = fill(new BinaryRows(), 'first');
    const sending = send(first);
    const second = fill(new BinaryRows(), 'second');
    await sending;
    const third = fill(new BinaryRows(), 'third');
    fill(first, 'fourth');
    for (const rows of [second, third, first]) await send(rows);
    return sql`select line from copied order by place`;
  });

  expect(stored.map(({ line }) => line)).toEqual(['first', 'second', 'third', 'fourth'].flatMap(lines));
});
