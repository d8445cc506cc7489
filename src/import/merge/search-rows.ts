import { BinaryRows } from '../../db/binary-rows.js';
import type { Sql } from '../../db/connect.js';
import { mapInTurns } from '../../store/in-lanes.js';
import { analyzeRoughly } from '../analyze-roughly.js';
import { createVocabulary } from './vocabulary.js';

/** A batch that finds more words than this in the vocabulary starts a new one, so that memory stays flat. */
const MOST_WORDS = 500_000;

/** A post, as `SEARCHED_COLUMNS` and its content give it. */
export interface Searched {
  readonly id: number;
  readonly protected: boolean;
  readonly foldedTitle: string;
  readonly foldedExcerpt: string;
  readonly content: string;
  /** Null for ASCII, whose capitals the vocabulary lowers at no cost. */
  readonly foldedContent: string | null;
}

// Text is ASCII if it has as many characters as bytes, and `length` counts them six times as fast in bytes as in text.
export const SEARCHED_COLUMNS = `
  password <> '' as protected, fold_text(title) as folded_title, fold_text(excerpt) as folded_excerpt,
  case when octet_length(content) > length(convert_to(content, 'UTF8'), 'UTF8') then fold_unicode(content) end as folded_content`;

/** Posts that have been split into words. */
export interface SplitPosts {
  /** Has PostgreSQL hash the words that are new. */
  learn(): Promise<void>;
  /** Their rows for `SEARCH_COPY`, once the words are learnt. */
  toRows(): Promise<BinaryRows>;
}

export const SEARCH_TABLES = ['post_search', 'search_words'];
export const SEARCH_COPY = 'post_search (id, protected, words, title, excerpt, content)';

/**
 * Prepares posts for a search index that began empty. PostgreSQL takes a microsecond for each word that it splits off and
 * looks up, which would be a third of a large import. So it only hashes each different word once.
 */
export function createSplitter(sql: Sql): (posts: readonly Searched[]) => Promise<SplitPosts> {
  let latest = createVocabulary();
  return async (posts) => {
    if (latest.size > MOST_WORDS) latest = createVocabulary();
    const vocabulary = latest;
    const split = await mapInTurns(posts, (post) => {
      const folded = [post.foldedTitle, post.foldedExcerpt, post.foldedContent ?? post.content];
      const texts = folded.map((text) => Buffer.from(text));
      return { id: post.id, isProtected: post.protected, texts, words: vocabulary.read(texts) };
    });
    return {
      learn: () => vocabulary.learn((words) => learnWords(sql, words)),
      async toRows() {
        const rows = new BinaryRows();
        await mapInTurns(split, ({ id, isProtected, texts, words }) => {
          rows.row(6).bigint(id).boolean(isProtected).ints(vocabulary.toKeys(words));
          for (const text of texts) rows.encoded(text);
        });
        return rows;
      },
    };
  };
}

/** Readies the index for searches, each of which would read through the entries that are left pending. */
export async function finishSearch(sql: Sql): Promise<void> {
  await sql`select gin_clean_pending_list(to_regclass(name)) from unnest('{post_search_by_word,search_words_by_trigram}'::text[]) name`;
  await analyzeRoughly(sql, 'post_search (id, protected)');
  await sql`analyze search_words`;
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
