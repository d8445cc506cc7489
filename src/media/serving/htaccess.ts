const DENIES = /^(deny\s+from\s+all|require\s+(all\s+denied|valid-user|user|group|ip|host|local))\b/i;
const ALLOWS = /^(allow\s+from\s+all|require\s+all\s+granted)\b/i;
const FORBIDS_ALL =
  /^(rewriterule\s+"?\^?\(?(\.[*+]?)?\)?\$?"?\s+\S+\s+\[(.*,)?(F|forbidden|R=40\d)[,\]]|redirectmatch\s+40\d\s+"?\^?\(?\.[*+])/i;
const FILES_SECTION = /^<files(match)?\s+(~\s*)?"?(.*?)"?\s*>$/i;

/**
 * Whether an Apache `.htaccess` file keeps the public from a file of this name. A `<Files>` section counts only for
 * the names that it matches, since many sites close their uploads to scripts alone.
 */
export function closesFile(htaccess: string, name: string): boolean {
  const general: string[] = [];
  const matching: string[][] = [];
  let section = general;
  for (const line of htaccess.split(/[\r\n]+/).map((text) => text.trim())) {
    const opening = FILES_SECTION.exec(line);
    if (opening) {
      section = [];
      if (matches(opening[3] ?? '', Boolean(opening[1] ?? opening[2]), name)) matching.push(section);
    } else if (/^<\/files/i.test(line)) section = general;
    else if (line && !line.startsWith('#')) section.push(line);
  }
  return [general, ...matching].map(verdict).findLast((closed) => closed !== undefined) ?? false;
}

function verdict(lines: readonly string[]): boolean | undefined {
  // A rewrite rule with a condition, as against hotlinking, does not close the folder.
  const forbids = (line: string, at: number): boolean =>
    FORBIDS_ALL.test(line) && !/^rewritecond/i.test(lines[at - 1] ?? '');
  if (lines.some((line, at) => DENIES.test(line) || forbids(line, at))) return true;
  if (lines.some((line) => ALLOWS.test(line))) return false;
  // In this order, whoever is not allowed is denied.
  return lines.some((line) => /^order\s+allow,\s*deny/i.test(line)) || undefined;
}

function matches(pattern: string, isRegex: boolean, name: string): boolean {
  const source = isRegex
    ? pattern.replaceAll('(?i)', '').replaceAll('(?i:', '(?:')
    : `^${pattern
        .replace(/[.+^${}()|\\]/g, '\\$&')
        .replaceAll('*', '.*')
        .replaceAll('?', '.')}$`;
  try {
    return new RegExp(source, 'i').test(name);
  } catch {
    return true;
  }
}
