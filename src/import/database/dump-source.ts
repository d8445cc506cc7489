import { readDump, type DumpEvent, type Insert } from '../../formats/dump/read-dump.js';
import { createSession, isCutShort } from '../../formats/dump/session.js';
import { explained, type Input } from '../open-input.js';
import type { Run, Source } from '../source.js';
import { STAGED } from '../staged-tables.js';
import { createDatabaseStager } from './stage-rows.js';

/** One dump, or one split over several files. `site` chooses among several sites by prefix or address. */
export function dumpSource(inputs: readonly Input[], site?: string): Source {
  return {
    kind: 'dump',
    name: inputs.map(({ name }) => name).join(', '),
    async stage(run) {
      const stager = createDatabaseStager(run, site);
      const session = createSession();
      const warnOfLosses = createLossWatch(run);
      for (const [index, { name, read }] of inputs.entries()) {
        await explained(name, async () => {
          const chunks = read((share) => run.progress(`Reading ${name}`, `${Math.floor(share * 100)}%`));
          for await (const events of readDump(chunks, { session, isLast: index === inputs.length - 1 })) {
            warnOfLosses(events);
            await stager.take(events);
          }
        });
      }
      if (isCutShort(session))
        run.warnings.add('dump that lacks the lines that its tool usually ends with: check that it is whole');
      await stager.finish();
    },
  };
}

const isWordPress = ({ table }: Insert): boolean =>
  Object.values(STAGED).some(({ source }) => table.name.toLowerCase().endsWith(source));

/** Warns of rows of WordPress's tables that may not come as MySQL had them. */
function createLossWatch({ warnings }: Run): (events: readonly DumpEvent[]) => void {
  const checked = new Set<string>();
  return (events) => {
    for (const event of events) {
      if (event.kind !== 'row') continue;
      const { insert, hasUnknown, line } = event;
      const { table, charset, columns } = insert;
      if (hasUnknown && isWordPress(insert))
        warnings.add('rows with an expression that only MySQL can work out, taken as the default', `line ${line}`);
      if (charset.startsWith('utf8') || charset === 'binary' || checked.has(table.name)) continue;
      checked.add(table.name);
      if (isWordPress(insert) && columns?.some((column) => column.charset?.startsWith('utf8')))
        warnings.add(
          `UTF-8 tables dumped as ${charset}, which has "?" for any character that it lacks: dump them as utf8mb4`,
          table.name,
        );
    }
  };
}
