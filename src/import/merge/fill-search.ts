import pLimit from 'p-limit';
import { BinaryRows } from '../../db/binary-rows.js';
import type { Sql } from '../../db/connect.js';
import { batchesOf, inLanes, mapInTurns, type Batch } from '../../store/in-lanes.js';
import type { Work } from '../source.js';
import { createVocabulary } from './vocabulary.js';

/** A batch that finds more words than this in the vocabulary starts a new one, so that memory stays flat. */
const MOST_WORDS = 500_000;
/** A COPY adds pages to its table 64 at a time, and the next does not use those that are left over. */
const BATCH_BYTES = 2_000_000;

interface Folded {
  readonly id: number;
  readonly protected: boolean;
  readonly title: string;
  readonly excerpt: string;
  readonly content: string;
}

/**
 * Fills an empty search index, and needs the connection to itself. PostgreSQL takes a microsecond for each word that it
 * splits off and looks up, which would be a third of a large import. So it only hashes each different word once.
 */
export async function fillSearch({ tx: { sql }, progress }: Work): Promise<void> {
  // No statement can be sent behind a COPY.
  const inTurn = pLimit(1);
  let latest = createVocabulary();
  const sizes = sql`select id, octet_length(title) + octet_length(excerpt) + octet_length(content) from posts`;
  const batches = await batchesOf(sql, sizes, BATCH_BYTES);
  // The planner takes the table of words for empty, and would read through it for each new one.
  await sql`set local enable_seqscan = off`;
  await inLanes(batches, async (batch) => {
    progress('Indexing');
    const posts = await inTurn(() => readFolded(sql, batch));
    if (latest.size > MOST_WORDS) latest = createVocabulary();
    const vocabulary = latest;
    const split = await mapInTurns(posts, (post) => {
      const texts = [post.title, post.excerpt, post.content].map((text) => Buffer.from(text));
      return { id: post.id, isProtected: post.protected, texts, words: vocabulary.read(texts) };
    });
    await inTurn(() => vocabulary.learn((words) => learnWords(sql, words)));
    const rows = new BinaryRows();
    await mapInTurns(split, ({ id, isProtected, texts, words }) => {
      rows.row(6).bigint(id).boolean(isProtected).ints(vocabulary.toKeys(words));
      for (const text of texts) rows.encoded(text);
    });
    await inTurn(() => rows.copyTo(sql, sql`post_search (id, protected, words, title, excerpt, content)`));
  });
  await sql`set local enable_seqscan to default`;
  // Every search would read through the entries that are left pending.
  await sql`select gin_clean_pending_list(to_regclass(name)) from unnest('{post_search_by_word,search_words_by_trigram}'::text[]) name`;
  await sql`analyze post_search (id, protected), search_words`;
}

/** As `fold_text` would give them, but content in ASCII keeps its capitals, which the vocabulary lowers at no cost. */
function readFolded(sql: Sql, { first, last }: Batch): Promise<Folded[]> {
  // Text is ASCII if it has as many characters as bytes, and `length` counts them six times as fast in bytes as in text.
  // With `|| ''`, content that is stored out of line is fetched once and not for each use.
  return sql<Folded[]>`
    select id, password <> '' as protected, fold_text(title) as title, fold_text(excerpt) as excerpt,
      case when octet_length(content) = length(convert_to(content, 'UTF8'), 'UTF8') then content else fold_unicode(content) end as content
    from (select id, password, title, excerpt, content || '' as content from posts where id between ${first} and ${last} offset 0) stored`;
}

async function learnWords(sql: Sql, words: readonly string[]): Promise<number[]> {
  const hashed = await sql<{ key: number }[]>`
    with given as (
      select word collate "C", place from string_to_table(${words.join(' ')}, ' ') with ordinality as words (word, place)
    ), learnt as (
      insert into search_words
      select word from given where (select true from search_words known where known.word = given.word limit 1) is null
    )
    select hashtext(word) as key from given order by place`;
  return hashed.map(({ key }) => key);
}
