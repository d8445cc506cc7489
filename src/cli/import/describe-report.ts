import type { LocalEdit } from '../../import/merge/merge-again.js';
import type { Note } from '../../import/notes.js';
import type { ImportReport } from '../../import/report.js';
import type { Undeclared } from '../../import/undeclared.js';

const EXAMPLES = 5;
const number = (count: number): string => count.toLocaleString('en-US');
const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
const listed = (counts: object): string =>
  Object.entries(counts as Record<string, number>)
    .flatMap(([name, count]) => (count > 0 ? `${number(count)} ${name}` : []))
    .join(', ');

function noteLine({ count, what, examples }: Note): string {
  const shown = examples.slice(0, EXAMPLES).join(', ') + (examples.length > EXAMPLES ? ', …' : '');
  if (count === 1) return `${what} (only one${shown && `: ${shown}`})`;
  return `${number(count)} ${what}${shown && ` (${shown})`}`;
}

/** The report as a person reads it. A repeated run says only what changed. */
export function describeReport(report: ImportReport, { seconds, brief }: { seconds: number; brief: boolean }): string {
  const lines = brief
    ? [
        `${new Date().toISOString()} ${changeLines(report).join('; ') || 'nothing changed'}`,
        ...editLines(report.localEdits),
        ...keptLines(report),
        ...section('Take note:', changeLines(report).length > 0 ? report.warnings.map(noteLine) : []),
      ]
    : [
        `Imported ${report.address || report.source} in ${seconds.toFixed(1)} s${report.replacedDemo ? ', in place of the demo site' : ''}.`,
        ...countLines(report),
        ...(report.changes
          ? section(
              'Since the last import:',
              changeLines(report).length > 0 ? changeLines(report) : ['nothing changed'],
            )
          : []),
        ...editLines(report.localEdits),
        ...keptLines(report),
        ...section('Skipped:', report.skipped.map(noteLine)),
        ...section('Repaired:', report.repaired.map(noteLine)),
        ...section('Take note:', [...report.warnings.map(noteLine), ...missingLines(report)]),
        ...undeclaredLines(report.undeclared),
      ];
  // Names come from the source, and a terminal would obey their control characters.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}

function countLines({ counts, files }: ImportReport): string[] {
  const { posts, terms, ...totals } = counts;
  const { bytes, ...fileCounts } = files;
  const sum = (byName: Record<string, number>): number =>
    Object.values(byName).reduce((total, count) => total + count, 0);
  const rows: [string, number, string][] = [
    ['posts', sum(posts), listed(posts)],
    ['terms', sum(terms), listed(terms)],
    ...Object.entries(totals).map(([name, count]): [string, number, string] => [name, count, '']),
    [
      'files',
      files.copied + files.replaced + files.unchanged,
      listed(fileCounts) + (bytes > 0 ? `, ${(bytes / 1e6).toFixed(1)} MB` : ''),
    ],
  ];
  return rows.map(([name, count, detail]) => `  ${name.padEnd(8)} ${number(count).padStart(9)}  ${detail}`.trimEnd());
}

function changeLines({ changes = {}, files: { copied, replaced } }: ImportReport): string[] {
  const lines = Object.entries(changes).map(
    ([kind, { leftOver, ...done }]) =>
      `${kind}s: ${listed({ ...done, 'no longer in the source, which --mirror would remove': leftOver })}`,
  );
  return copied + replaced > 0 ? [...lines, `files: ${listed({ copied, replaced })}`] : lines;
}

function editLines(edits: readonly LocalEdit[]): string[] {
  const linesOf = (wanted: LocalEdit['outcome']): string[] =>
    edits
      .filter(({ outcome }) => outcome === wanted)
      .map(({ kind, id, parts }) => `${kind} ${id}${parts.length > 0 ? `: ${parts.join(', ')}` : ''}`);
  return [
    ...section('Changed both here and in the source. Ours was kept; --overwrite takes theirs:', linesOf('kept')),
    ...section('Local edits that the source overwrote:', linesOf('overwritten')),
  ];
}

const keptLines = ({ keptMedia = [] }: ImportReport): string[] =>
  section(
    'No longer in the source, but kept for as long as it is needed here:',
    keptMedia.map(({ id, reasons }) => `attachment ${id}: ${reasons.join(', ')}`),
  );

const missingLines = ({ missingFiles }: ImportReport): string[] =>
  missingFiles.count > 0
    ? [
        noteLine({
          ...missingFiles,
          what: 'files of attachments are missing: import again with --uploads or --download',
        }),
      ]
    : [];

function undeclaredLines({ internal, ...config }: Undeclared): string[] {
  const groups = Object.entries<object>(config).filter(([, entries]) => Object.keys(entries).length > 0);
  const lines = groups.flatMap(([key, entries], group) => [
    `"${key}": {`,
    ...Object.entries(entries).map(([name, entry], index, all) => {
      const text = JSON.stringify(entry, null, 1)
        .replace(/\n */g, ' ')
        .replace(/\[ | \]/g, (bracket) => bracket.trim());
      return `  ${JSON.stringify(name)}: ${text}${index < all.length - 1 ? ',' : ''}`;
    }),
    group < groups.length - 1 ? '},' : '}',
  ]);
  return [
    ...section(
      'Stored, but not public. To publish those that hold nothing private, add to pressgate.config.json:',
      lines,
    ),
    ...section('Stored, and internal to WordPress or a plugin:', internal.length > 0 ? [internal.join(', ')] : []),
  ];
}
