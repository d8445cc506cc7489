import { badInput, messageOf } from '../../errors.js';
import { followSource } from '../../import/follow-source.js';
import { importSite } from '../../import/import-site.js';
import { openSource } from '../../import/open-source.js';
import { SYSTEM } from '../../site/viewer.js';
import { print, printJson, tell } from '../output.js';
import { describeReport } from './describe-report.js';
import { withSignal } from './with-signal.js';

export interface ImportFlags {
  uploads?: string;
  site?: string;
  mirror?: boolean;
  overwrite?: boolean;
  allowLargeRemoval?: boolean;
  moved?: boolean;
  /** In milliseconds. */
  every?: number;
  download?: boolean;
  downloadFrom?: string;
  /** In megabytes. */
  maxDownloadSize: number;
  json?: boolean;
}

export async function runImport(sources: readonly string[], flags: ImportFlags): Promise<void> {
  const { site, every, download, downloadFrom: from, maxDownloadSize, json, ...options } = flags;
  if (from !== undefined && !/^https?:\/\/[^/]/i.test(from))
    throw badInput(
      '--download-from needs the address of the uploads folder, such as https://example.com/wp-content/uploads.',
    );
  // Before the database starts, so that a wrong path is told at once.
  const first = await openSource(sources, site);

  await withSignal(async ({ app, signal, progress }) => {
    let runs = 0;
    async function importOnce(): Promise<void> {
      const brief = runs++ > 0;
      const started = performance.now();
      const report = await importSite(app.scope(SYSTEM), brief ? await openSource(sources, site) : first, {
        ...options,
        // These two vouch for the source as it is now, and must not switch the guards off for good.
        ...(brief && { allowLargeRemoval: false, moved: false }),
        download: download || from ? { from, maxBytes: maxDownloadSize * 1e6 } : undefined,
        signal,
        ...(!brief && { onProgress: progress.show }),
      });
      progress.clear();
      if (!json) print(describeReport(report, { seconds: (performance.now() - started) / 1000, brief }));
      else if (every) print(JSON.stringify(report));
      else printJson(report);
    }
    const onFailure = (error: unknown): void => tell(`error: ${messageOf(error)} Trying again at the next run.`);
    await (every ? followSource(importOnce, { everyMs: every, signal, onFailure }) : importOnce());
  });
}
