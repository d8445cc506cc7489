-- MySQL's habits are part of what a WP_Query means: text compares without case, accents or trailing spaces, and a cast
-- never fails. Matching uses folded text, which any index can hold. Ordering uses a collation.

create collation wp_order (provider = icu, locale = 'und-u-ks-level1', deterministic = false);

create function fold_unicode(value text) returns text language plpgsql immutable strict parallel safe as $$
declare
  folded text := replace(replace(value, U&'\00a0', ' '), '…', '...');
  bare text := replace(replace(replace(replace(replace(replace(folded, '’', ''), '‘', ''), '“', ''), '”', ''), '–', ''), '—', '');
begin
  -- Most English text is ASCII but for its punctuation, and is folded several times faster this way.
  if octet_length(bare) = length(bare) then
    return lower(folded collate "C");
  end if;
  folded := lower(normalize(folded, nfkd) collate "und-x-icu");
  -- The short i is a letter of its own, so its breve is put back before the accents go.
  folded := regexp_replace(replace(folded, U&'\0438\0306', U&'\0439'),
    '[\u00ad\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u200b-\u200f\u2060\u3099\u309a\ufe00-\ufe0f\ufeff]', '', 'g');
  -- translate() is slow on long text, and most text needs neither of these.
  if folded ~ '[øđðłħς]' then
    folded := translate(folded, 'øđðłħς', 'oddlhσ');
  end if;
  if folded ~ '[\u3041-\u30f6]' then
    folded := translate(folded,
      'アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヰヱヲンァィゥェォッャュョヮヵヶぁぃぅぇぉっゃゅょゎゕゖ',
      'あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわゐゑをんあいうえおつやゆよわかけあいうえおつやゆよわかけ');
  end if;
  return normalize(folded, nfc);
end $$;

-- For LIKE: fold both the text and the pattern.
create function fold_text(value text) returns text language sql immutable parallel safe
return case when octet_length(value) = length(value) then lower(value collate "C") else fold_unicode(value) end;

-- For equality, which unlike LIKE also ignores trailing spaces and spells out ligatures.
create function fold_value(value text) returns text language sql immutable parallel safe
return rtrim(case when octet_length(value) = length(value) then lower(value collate "C")
  else replace(replace(replace(fold_unicode(value), 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe') end);

-- For equality of names and slugs: short enough for an index entry.
create function fold_key(value text) returns text language sql immutable parallel safe
return left(fold_value(value), 400);

-- The number that a text starts with, or 0: '12.5kg' is 12.5.
create function mysql_number(value text) returns numeric language sql immutable parallel safe
return case
  when value is null then null
  when ascii(value) > 57 then 0
  else coalesce(substring(left(value, 100) from '^\s*[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?')::numeric, 0)
end;

-- CAST AS SIGNED stops at the first character that is no digit: '12.9' is 12, and '1e3' is 1.
create function mysql_integer(value text) returns numeric language sql immutable parallel safe
return case
  when value is null then null
  when ascii(value) > 57 then 0
  else coalesce(substring(left(value, 100) from '^\s*[-+]?[0-9]+')::numeric, 0)
end;

-- CAST AS DATETIME, as the number YYYYMMDDHHMMSS, or null. A timestamp could not hold all that MySQL lets through:
-- zero months and days, and 30 February.
create function mysql_datetime(value text) returns bigint language plpgsql immutable strict parallel safe as $$
declare
  given text := ltrim(left(value, 60));
  digits text := substring(given from '^[0-9]+(?:T[0-9]+)?');
  parts text[];
  n int[];
begin
  if digits is null then
    return null;
  elsif length(digits) > 4 then
    digits := replace(digits, 'T', '');
    parts := regexp_match(digits, case when length(digits) = 8 or length(digits) >= 14 then '^(....)' else '^(..)' end
      || '(..)(..?)(..?)?(..?)?(..?)?$');
  else
    parts := regexp_match(given, '^([0-9]+)[[:punct:]]([0-9]{1,2})[[:punct:]]([0-9]{1,2})(?![0-9])'
      || '(?:(?:T|\s+|[[:punct:]])([0-9]{1,2})(?:[[:punct:]]([0-9]{1,2})(?:[[:punct:]]([0-9]{1,2}))?)?)?');
  end if;
  if parts is null then
    return null;
  end if;
  n := array_replace(parts, null, '0')::int[];
  if length(parts[1]) = 2 and n[1] + n[2] + n[3] > 0 then
    n[1] := n[1] + case when n[1] < 70 then 2000 else 1900 end;
  end if;
  if n[2] > 12 or n[3] > 31 or n[4] > 23 or n[5] > 59 or n[6] > 59 then
    return null;
  end if;
  return (n[1] * 10000 + n[2] * 100 + n[3]) * 1000000::bigint + n[4] * 10000 + n[5] * 100 + n[6];
end $$;

-- CAST AS TIME, in seconds, or null. Bare digits are read from the right: '930' is 00:09:30.
create function mysql_time(value text) returns bigint language plpgsql immutable strict parallel safe as $$
declare
  given text := regexp_replace(ltrim(left(value, 60)), '^[0-9]{2,4}[-/][0-9]{1,2}[-/][0-9]{1,2}[T ]+|^[0-9]{8}(?=[0-9]{6}$)', '');
  parts text[] := regexp_match(given, '^-?(?:([0-9]{1,2}) +)?([0-9]{1,9}):([0-9]{1,2})(?::([0-9]{1,2}))?');
  digits bigint := substring(given from '^-?([0-9]{1,12})')::bigint;
  n bigint[] := coalesce(array_replace(parts, null, '0')::bigint[], array[0, digits / 10000, digits / 100 % 100, digits % 100]);
begin
  if digits is null or n[3] > 59 or n[4] > 59 then
    return null;
  end if;
  return least((n[1] * 24 + n[2]) * 3600 + n[3] * 60 + n[4], 3020399) * case when given like '-%' then -1 else 1 end;
end $$;
