import { InvalidArgumentError, type Command } from 'commander';
import { counted } from '../../formats/counted.js';
import type { ImportFlags } from '../import/run-import.js';
import { withSignal } from '../import/with-signal.js';
import { print, tell } from '../output.js';

const UNITS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

function duration(text: string): number {
  const [, amount, unit] = /^(\d+)([smhd])?$/.exec(text) ?? [];
  const milliseconds = Number(amount) * (UNITS[unit ?? 's'] ?? 0);
  if (milliseconds > 0 && milliseconds < 2 ** 31) return milliseconds;
  throw new InvalidArgumentError('Give a time from 1s to 24d, such as 60s, 5m or 1h.');
}

function megabytes(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number of megabytes, such as 500.');
}

export function addImportCommands(program: Command): void {
  program
    .command('import')
    .description('Import a WordPress site, or what has changed in it')
    .argument(
      '<source...>',
      'a MySQL dump, export files (WXR), a zip or folder of them, or mysql://user:password@host/database',
    )
    .option('--uploads <folder>', "WordPress's uploads folder, to copy")
    .option('--download', 'fetch missing media from the source site')
    .option('--download-from <url>', 'fetch missing media from this uploads address instead')
    .option('--max-download-size <MB>', 'the limit for each downloaded file', megabytes, 200)
    .option('--site <prefix>', 'choose among several sites, by table prefix or address')
    .option('--mirror', 'also remove what the source no longer has')
    .option('--every <time>', 'repeat until stopped, such as 60s or 5m', duration)
    .option('--overwrite', 'let the source win over local edits')
    .option('--allow-large-removal', 'go on even if an unusually large share would be removed')
    .option('--moved', 'accept the same site at a new address')
    .option('--json', 'print the report as JSON')
    .action(async (sources: string[], flags: ImportFlags) =>
      (await import('../import/run-import.js')).runImport(sources, flags),
    );

  program
    .command('export')
    .description('Write the site as a WordPress export file (WXR)')
    .argument('[file]', 'where to write it, compressed if the name ends in .gz (default: standard output)')
    .action(async (file: string | undefined) => {
      const { exportSite } = await import('../../export/export-site.js');
      await withSignal(async ({ scope, signal }) => {
        const items = await exportSite(scope, file ?? process.stdout, signal);
        tell(`Exported ${counted(items, 'item')}${file ? ` to ${file}` : ''}.`);
      });
    });

  program
    .command('backup')
    .description('Write the database and the files to one archive')
    .argument('<file>', 'the archive to make, such as site.tar.gz')
    .action(async (file: string) => {
      const { backUp } = await import('../../export/backup/back-up.js');
      await withSignal(async ({ scope, signal, progress }) => {
        const { rows, files } = await backUp(scope, file, { signal, onProgress: progress.show });
        progress.clear();
        print(`Backed up ${counted(rows, 'row')} and ${counted(files, 'file')} to ${file}.`);
      });
    });

  program
    .command('restore')
    .description('Replace the database and the files with those of a backup')
    .argument('<file>', 'an archive that pressgate backup made')
    .option('--force', 'go on even though a site is here, which is then lost')
    .action(async (file: string, { force = false }: { force?: boolean }) => {
      const { restore } = await import('../../export/backup/restore.js');
      await withSignal(async ({ scope, signal, progress }) => {
        const { rows, files, createdAt } = await restore(scope, file, { force, signal, onProgress: progress.show });
        progress.clear();
        print(
          `Restored ${counted(rows, 'row')} and ${counted(files, 'file')} from the backup of ${createdAt}. Restart any server that is running.`,
        );
      });
    });
}
