// A note is worded for many things, and scripts match that wording in --json. These are the openings for one thing.
const OPENINGS = Object.entries({
  'authors that': 'author that',
  'CDATA sections': 'CDATA section',
  'comments whose': 'comment whose',
  'dump that': 'dump that',
  'files and folders whose names are': 'file or folder whose name is',
  'files of attachments are': 'file of an attachment is',
  'files that': 'file that',
  'hidden folders': 'hidden folder',
  'impossible or oddly written dates': 'impossible or oddly written date',
  'items that repeat': 'item that repeats',
  'items whose': 'item whose',
  'links to terms that do not': 'link to a term that does not',
  'posts and comments without a date, given their': 'post or comment without a date, given its',
  'posts whose': 'post whose',
  'posts with': 'post with',
  "removed attachments that are still used by the source's own content: pressgate media restore brings them":
    "removed attachment that is still used by the source's own content: pressgate media restore brings it",
  'rows of other sites': 'row of another site',
  'rows of other tables, which were': 'row of another table, which was',
  'rows that repeat': 'row that repeats',
  'rows with': 'row with',
  'serialized values': 'serialized value',
  'symbolic links and special files, which are': 'symbolic link or special file, which is',
  'tables without transactions, read outside the snapshot: convert them':
    'table without transactions, read outside the snapshot: convert it',
  'terms that repeat': 'term that repeats',
  'terms that the': 'term that the',
  'terms that two': 'term that two',
  'terms whose': 'term whose',
  'terms without': 'term without',
  'transients, which are only caches': 'transient, which is only a cache',
  'unknown or external entities': 'unknown or external entity',
  'users without': 'user without',
  'UTF-8 tables': 'UTF-8 table',
  'values with': 'value with',
});

/** A note about one thing, with its count. One that has no singular here gets the count after it. */
export function singularNote(what: string): string {
  const opening = OPENINGS.find(([many]) => what.startsWith(many));
  return opening ? `1 ${opening[1]}${what.slice(opening[0].length)}` : `${what}: 1`;
}
