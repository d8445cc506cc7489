import type { Command } from 'commander';
import type { RegenerateReport } from '../../media/regenerate-library.js';
import { counted } from '../../formats/counted.js';
import { print, printJson, printTable, tell } from '../output.js';
import { idList } from '../whole-number.js';
import { withApp } from '../with-app.js';

interface Flags {
  onlyMissing?: boolean;
  restart?: boolean;
  json?: boolean;
}

export function addRegenerateCommand(media: Command): void {
  media
    .command('regenerate')
    .description("Make the site's image sizes anew. An interrupted run resumes where it stopped")
    .argument('[ids...]', 'only these attachments', idList)
    .option('--only-missing', 'pass over images that have all of their sizes')
    .option('--restart', 'start from the first image, and do not resume')
    .option('--json', 'print the result as JSON')
    .action(async (given: number[], { json, ...flags }: Flags) => {
      const { regenerateLibrary } = await import('../../media/regenerate-library.js');
      const ids = given.length > 0 ? given : undefined;
      const report = await withApp((scope) => regenerateLibrary(scope, { ...flags, ids, onProgress: progress() }));
      if (json) printJson(report);
      else printReport(report);
      if (report.failed.length > 0) process.exitCode = 1;
    });
}

/** A line a second, and the last one. */
function progress(): (report: RegenerateReport) => void {
  let shownAt = 0;
  return ({ total, resumed, regenerated, skipped, failed }) => {
    const done = resumed + regenerated + skipped + failed.length;
    if (shownAt === 0 && resumed > 0)
      tell(`Resuming after ${counted(resumed, 'image')}. Add --restart to start afresh.`);
    if (done < total && Date.now() - shownAt < 1000) return;
    shownAt = Date.now();
    tell(`${done} of ${counted(total, 'image')} (${Math.floor((100 * done) / total)}%)`);
  };
}

function printReport({ resumed, regenerated, skipped, failed }: RegenerateReport): void {
  print(
    `Regenerated ${regenerated}, skipped ${skipped}, failed ${failed.length}${resumed ? `, done earlier ${resumed}` : ''}.`,
  );
  if (failed.length > 0)
    printTable(
      ['ID', 'File', 'Cause'],
      failed.map(({ id, file, message }) => [id, file, message]),
    );
}
