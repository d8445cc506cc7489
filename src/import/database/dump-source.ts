import { readDump } from '../../formats/dump/read-dump.js';
import { explained, type Input } from '../open-input.js';
import type { Source } from '../source.js';
import { createDatabaseStager } from './stage-rows.js';

/** One dump, or one split over several files. `site` chooses among several sites by prefix or address. */
export function dumpSource(inputs: readonly Input[], site?: string): Source {
  return {
    kind: 'dump',
    name: inputs.map(({ name }) => name).join(', '),
    async stage(run) {
      const stager = createDatabaseStager(run, site);
      for (const { name, read } of inputs) {
        await explained(name, async () => {
          const chunks = read((share) => run.progress(`Reading ${name}`, `${Math.floor(share * 100)}%`));
          for await (const events of readDump(chunks)) await stager.take(events);
        });
      }
      await stager.finish();
    },
  };
}
