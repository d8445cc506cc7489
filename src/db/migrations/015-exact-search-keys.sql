create index search_words_by_hash on search_words (hashtext(word));

-- Whether a post that has one of a term's keys is sure to contain the term, so that its text need not be read: the term
-- is within one word, and no other word of the site has the same hash as one that contains it.
create function search_keys_prove(term text) returns boolean language plpgsql stable strict parallel safe
set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
declare
  folded text := fold_text(term);
  keys int[] := search_keys(term);
begin
  return cardinality(split_words(folded)) = 1 and 0 <> all(keys) and not exists (
    select from search_words where hashtext(word) = any(keys) and strpos(word, folded collate "C") = 0
  );
end $$;
