import type { Sql } from '../../db/connect.js';
import { inLanes } from '../../store/in-lanes.js';
import type { Work } from '../source.js';
import { createVocabulary, type Vocabulary } from './vocabulary.js';

/** Ordinary posts then fit a socket's buffer, so that neither side waits for the other to read. */
const BATCH = 50;

interface Folded {
  readonly id: number;
  readonly protected: boolean;
  readonly title: string;
  readonly excerpt: string;
  readonly content: string;
}

/**
 * Fills an empty search index. PostgreSQL takes a microsecond for each word that it splits off and looks up, which would
 * be a third of a large import. So it only folds the text, and hashes each different word once.
 */
export async function fillSearch({ tx: { sql }, progress }: Work): Promise<void> {
  const vocabulary = createVocabulary();
  await inLanes(sql, { table: 'posts', batch: BATCH }, async (isInBatch) => {
    progress('Indexing');
    // Joining nothing on fetches long content once, where folding would do so at each look.
    const posts = await sql<Folded[]>`
      select id, password <> '' as protected, fold_text(title) as title, fold_text(excerpt) as excerpt, fold_text(content) as content
      from (select id, password, title, excerpt, content || '' as content from posts where ${isInBatch} offset 0) stored`;
    await store(sql, posts, await keysOf(sql, posts, vocabulary));
  });
  // Every search would read through the entries that are left pending.
  await sql`select gin_clean_pending_list(to_regclass(name)) from unnest('{post_search_by_word,search_words_by_trigram}'::text[]) name`;
  await sql`analyze post_search (id, protected), search_words`;
}

/** Each post's keys, in the order that spares PostgreSQL a sort. New words join the site's vocabulary and ours. */
async function keysOf(sql: Sql, posts: readonly Folded[], vocabulary: Vocabulary): Promise<Int32Array[]> {
  const found = posts.map(({ title, excerpt, content }) => vocabulary.read([title, excerpt, content]));
  const learnt = await learnWords(sql, new Set(found.flatMap(({ unknown }) => unknown)));
  for (const [word, key] of learnt) vocabulary.learn(word, key);
  return found.map(({ keys, unknown }) =>
    new Int32Array(keys.concat(unknown.flatMap((word) => learnt.get(word) ?? []))).sort(),
  );
}

async function learnWords(sql: Sql, words: ReadonlySet<string>): Promise<Map<string, number>> {
  if (words.size === 0) return new Map();
  const hashed = await sql<{ word: string; key: number }[]>`
    with given as (select word collate "C" from string_to_table(${[...words].join(' ')}, ' ') word), learnt as (
      insert into search_words
      select word from given where (select true from search_words known where known.word = given.word limit 1) is null
    )
    select word, hashtext(word) as key from given`;
  return new Map(hashed.map(({ word, key }) => [word, key]));
}

/** A parameter for each value, since putting long texts into an array would mean escaping and reading them twice. */
async function store(sql: Sql, posts: readonly Folded[], keys: readonly Int32Array[]): Promise<void> {
  const rows = posts.map((_, index) => {
    const place = (column: number): string => `$${index * 6 + column}`;
    return `(${place(1)}, ${place(2)}, ${place(3)}::text::int[], ${place(4)}, ${place(5)}, ${place(6)})`;
  });
  await sql.unsafe(
    `insert into post_search (id, protected, words, title, excerpt, content) values ${rows.join()}`,
    posts.flatMap((post, index) => [
      post.id,
      post.protected,
      `{${keys[index]?.join()}}`,
      post.title,
      post.excerpt,
      post.content,
    ]),
    { prepare: true },
  );
}
