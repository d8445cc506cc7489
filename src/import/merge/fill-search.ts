import type { Sql } from '../../db/connect.js';
import type { Work } from '../source.js';

// These mirror `split_words` and `index_post_text`, which index a post when it is saved. A test holds them equal.
const WORD = /[^ \n<>"/.,]+/g;
const SHORTEST_BYTES = 3;
const LONGEST_BYTES = 64;
const EVERY_POST = '0';
const LONG_WORD = '1';

const BATCH = 200;
const MOST_REMEMBERED = 200_000;

/** A word's key, and the ID of the last post that was given it. */
interface Known {
  readonly key: string;
  post: number;
}

interface Words {
  readonly id: number;
  readonly keys: string[];
  /** Words whose keys are not known yet. */
  readonly unknown: Set<string>;
}

/**
 * Fills an empty search index. PostgreSQL takes a microsecond for each word that it splits off and looks up, which would
 * be a third of a large import. So it only folds the text, and hashes each different word once.
 */
export async function fillSearch({ tx: { sql }, progress }: Work): Promise<void> {
  await sql`create temp table folded_posts on commit drop as select id, protected, title, excerpt, content from post_search limit 0`;
  await sql`alter table folded_posts set (toast_tuple_target = 8160), alter content set storage external`;
  const vocabulary = new Map<string, Known>();
  for (let after = -1; ;) {
    progress('Indexing');
    const posts = await foldNext(sql, after);
    if (posts.length === 0) break;
    if (vocabulary.size > MOST_REMEMBERED) vocabulary.clear();
    const batch = posts.map(({ id, text }) => wordsOf(id, text, vocabulary));
    await learn(sql, batch, vocabulary);
    await store(sql, batch, vocabulary);
    after = Math.max(...posts.map(({ id }) => id));
  }
  // Every search would read through the entries that are left pending.
  await sql`select gin_clean_pending_list(to_regclass(name)) from unnest('{post_search_by_word,search_words_by_trigram}'::text[]) name`;
  await sql`analyze post_search (id, protected), search_words`;
}

const foldNext = (sql: Sql, after: number): Promise<{ id: number; text: string }[]> => sql`
  insert into folded_posts
  select id, password <> '', fold_text(title), fold_text(excerpt), fold_text(content)
  from (select id, password, title, excerpt, content || '' as content from posts where id > ${after} order by id limit ${BATCH}) stored
  returning id, concat(title, ' ', excerpt, ' ', content) as text`;

function wordsOf(id: number, text: string, vocabulary: ReadonlyMap<string, Known>): Words {
  const post: Words = { id, keys: [EVERY_POST], unknown: new Set() };
  for (const word of text.match(WORD) ?? []) {
    const known = vocabulary.get(word);
    if (!known) {
      const bytes = Buffer.byteLength(word);
      if (bytes > LONGEST_BYTES) post.keys.push(LONG_WORD);
      else if (bytes >= SHORTEST_BYTES) post.unknown.add(word);
    } else if (known.post !== id) {
      known.post = id;
      post.keys.push(known.key);
    }
  }
  return post;
}

async function learn(sql: Sql, batch: readonly Words[], vocabulary: Map<string, Known>): Promise<void> {
  const unknown = new Set(batch.flatMap((post) => [...post.unknown]));
  if (unknown.size === 0) return;
  const hashed = await sql<{ word: string; key: string }[]>`
    with given as (select word collate "C" from string_to_table(${[...unknown].join(' ')}, ' ') word), learnt as (
      insert into search_words
      select word from given where (select true from search_words known where known.word = given.word limit 1) is null
    )
    select word, hashtext(word)::text as key from given`;
  for (const { word, key } of hashed) vocabulary.set(word, { key, post: -1 });
}

async function store(sql: Sql, batch: readonly Words[], vocabulary: ReadonlyMap<string, Known>): Promise<void> {
  const arrays = batch.map(({ keys, unknown }) => {
    for (const word of unknown) keys.push(vocabulary.get(word)?.key ?? LONG_WORD);
    return `{${keys.join()}}`;
  });
  await sql`
    insert into post_search
    select id, protected, words::int[], title, excerpt, content
    from unnest(${batch.map(({ id }) => id)}::bigint[], string_to_array(${arrays.join(' ')}, ' ')) given (id, words)
    join folded_posts using (id)`;
  await sql`truncate folded_posts`;
}
