const DATED_FOLDER = /(?:^|\/)(\d{4}\/\d\d)\/(?:\d+\/)?$/;
const EXTENSIONS = /(?:\.(?:jpe?g|png|gif))?\.[a-z0-9]{2,8}$|-(?:jpe?g|png|gif)\.(?:webp|avif)$/;
const VARIANT = /(?:-\d{1,5}[x×]\d{1,5}(?:_c|-c-[a-z]{3,7}(?:-center)?)?|-scaled|-rotated|-e\d{10,13}|@\dx|-pdf)$/;

/**
 * What all the files of one upload have in common: `2024/05/pier` for `…/2024/05/Pier-scaled-300x200.jpg.webp`.
 * Outside a year and month folder it is the name alone.
 */
export function fileFamily(path: string): string {
  const folded = foldPath(path);
  const nameAt = folded.lastIndexOf('/') + 1;
  let stem = folded.slice(nameAt).replace(EXTENSIONS, '');
  for (let cut = stem.search(VARIANT); cut > 0; cut = stem.search(VARIANT)) stem = stem.slice(0, cut);
  const month = DATED_FOLDER.exec(folded.slice(0, nameAt))?.[1];
  return month ? `${month}/${stem}` : stem;
}

/** The families under which a file can be named: its own, and that of its bare name. */
export const familiesOf = (path: string): string[] => [
  ...new Set([fileFamily(path), fileFamily(path.slice(path.lastIndexOf('/') + 1))]),
];

/** Servers differ on case, file systems on how they compose accents, and a stored name may itself be percent-encoded. */
export const foldPath = (path: string): string =>
  path
    .replace(/(?:%(?!00|2f)[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
    .replaceAll('+', ' ')
    .normalize('NFC')
    .toLowerCase();
