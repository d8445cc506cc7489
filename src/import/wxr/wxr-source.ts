import { badInput } from '../../errors.js';
import { readWxr } from '../../formats/wxr/read-wxr.js';
import type { WxrRecord } from '../../formats/wxr/vocabulary.js';
import { isSameAddress } from '../check-site.js';
import { explained, type Input } from '../open-input.js';
import type { Run, Source } from '../source.js';
import { createDirectory } from './directory.js';
import { detached, word } from './fields.js';
import { addressOf, inferSettings, noteClues, type Clues } from './infer-settings.js';
import { settleItems } from './settle-items.js';
import { declareAuthor, stageAuthors } from './stage-authors.js';
import { stageItem, type Directories } from './stage-item.js';
import { declareTerm, stageTerms } from './stage-terms.js';

interface Reading extends Directories {
  readonly run: Run;
  readonly clues: Clues;
  channel?: WxrRecord;
  items: number;
  /** Our own export files state the settings, so that none needs to be inferred. */
  hasSettings: boolean;
}

/** The export files of one site. */
export function wxrSource(inputs: readonly Input[]): Source {
  return { kind: 'wxr', name: inputs.map(({ name }) => name).join(', '), stage: (run) => stageFiles(run, inputs) };
}

async function stageFiles(run: Run, inputs: readonly Input[]): Promise<void> {
  const directories = { authors: createDirectory('user'), terms: createDirectory('term') };
  const reading: Reading = { run, ...directories, clues: { posts: [], products: [] }, items: 0, hasSettings: false };
  for (const { name, read } of inputs) {
    const chunks = read((share) => run.progress(`Reading ${name}`, `${Math.floor(share * 100)}%`));
    const onRepair = (fault: string, line: number): void =>
      run.repaired.add(fault, `${inputs.length > 1 ? `${name} ` : ''}line ${line}`);
    await explained(name, async () => {
      for await (const records of readWxr(chunks, onRepair)) {
        for (const record of records) take(reading, record);
        await run.staging.drain();
      }
    });
  }
  if (!reading.channel) throw badInput(`${inputs[0]?.name} has no <channel>, so it is not a WordPress export file.`);
  await run.staging.flush();
  run.progress('Checking');
  await stageAuthors(run, reading.authors);
  await stageTerms(run, reading.terms);
  await settleItems(run);
  if (!reading.hasSettings) await inferSettings(run, reading.channel, reading.clues);
  await run.staging.flush();
}

function take(reading: Reading, record: WxrRecord): void {
  const { run } = reading;
  const { name, fields } = record;
  if (name === 'item') {
    stageItem(run, reading, record, ++reading.items);
    noteClues(reading.clues, record);
  } else if (name === 'channel') takeChannel(reading, record);
  else if (name === 'wp:author' || name === 'wp:wp_author') declareAuthor(reading.authors, record);
  else if (name === 'wp:category' || name === 'wp:tag' || name === 'wp:term') declareTerm(run, reading.terms, record);
  else if (name === 'pressgate:option' || name === 'pressgate:attribute') {
    const row = Object.fromEntries(
      Object.entries(fields).map(([field, value]) => [field.replace('pressgate:', ''), value]),
    );
    run.staging.addRecord(name === 'pressgate:option' ? 'options' : 'product_attributes', row, { line: record.line });
    reading.hasSettings = true;
  }
}

function takeChannel(reading: Reading, channel: WxrRecord): void {
  const { line } = channel;
  const version = word(channel, 'wp:wxr_version');
  if (!version && !Object.keys(channel.fields).some((name) => name.startsWith('wp:')))
    throw badInput(
      `Line ${line}: this is an RSS feed, not an export: it has no <wp:wxr_version>. Use Tools > Export in WordPress.`,
      { line },
    );
  if (version && !/^1(?:\.|$)/.test(version))
    throw badInput(`Line ${line}: the format's version is ${version.slice(0, 20)}, and Pressgate reads 1.0 to 1.2.`, {
      line,
    });
  const first = (reading.channel ??= detached(channel));
  if (!isSameAddress(addressOf(first), addressOf(channel)))
    throw badInput(
      `Line ${line}: this file is of ${addressOf(channel)}, but the first is of ${addressOf(first)}. Import one site at a time.`,
      { line },
    );
}
