import { NEEDS_MORE, type Chunks } from '../arriving-text.js';
import { allMatches, matchFrom } from '../matches.js';
import type { OnRepair } from '../repair-text.js';
import { applyDeclaredEncoding } from './declared-encoding.js';
import { createElementNames, type ElementNames } from './element-names.js';
import { fieldText, type Decoding } from './field-text.js';
import { Markup } from './markup.js';
import { readPlain } from './plain-markup.js';
import type { WxrRecord } from './vocabulary.js';

interface State {
  readonly markup: Markup;
  readonly decoding: Decoding;
  /** The open elements. One that we do not know has no record, and all that it holds is passed over. */
  readonly open: { tag: string; record: WxrRecord | undefined }[];
  readonly elements: ElementNames;
  /** Of the tag being read. */
  line: number;
  documents: number;
}

const TAG = /<(\/?)([A-Za-z_][\w.:-]*)((?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*?)?)(\/?)>/y;
const ATTRIBUTE = /(?<![\w.:-])([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"]{0,500})"|'([^']{0,500})')\s*>/y;
const OUTER_COMMENT_END = /-->|<\?xml\s|<rss\s+(?:version|xmlns)/g;
const LOOKAHEAD = 4096;
const MAX_DEPTH = 100;

/**
 * Reads an export file as it arrives, and yields in batches what its channel holds, and last the channel itself.
 * Real export files are often not well-formed, so an XML parser would refuse them. This reader relies instead on the
 * format's fixed shape: records that hold fields. It never opens anything that the file names.
 */
export async function* readWxr(chunks: Chunks, onRepair: OnRepair): AsyncGenerator<WxrRecord[]> {
  const markup = new Markup();
  const decoding: Decoding = { entities: new Map(), onRepair: (fault) => onRepair(fault, state.line) };
  const state: State = { markup, decoding, open: [], elements: createElementNames(), line: 1, documents: 0 };
  yield* markup.feed(applyDeclaredEncoding(chunks, decoding), () => readAvailable(state));
  if (state.open.length > 0 || state.documents === 0) throw markup.truncated();
}

function readAvailable(state: State): WxrRecord[] {
  const { markup, open, elements } = state;
  const records: WxrRecord[] = [];
  try {
    for (let at = markup.text.indexOf('<', markup.at); at >= 0; at = markup.text.indexOf('<', markup.at)) {
      markup.at = at;
      if (!markup.ended && at + LOOKAHEAD > markup.text.length) return records;
      const parent = open.at(-1)?.record;
      if (!parent || !readPlain(markup, elements, parent)) readMarkup(state, records);
    }
    markup.at = markup.text.length;
  } catch (error) {
    if (error !== NEEDS_MORE) throw error;
  }
  return records;
}

/** Moves on only once the whole tag or field is there. */
function readMarkup(state: State, records: WxrRecord[]): void {
  const { markup, open } = state;
  const { text, at } = markup;
  const match = matchFrom(TAG, text, at);
  if (!match) return passOther(state);
  const { 0: whole, 1: closing, 2: tag = '', 3: attributes, 4: empty } = match;
  const end = at + whole.length;
  state.line = markup.line();
  if (open.length === 0 && (tag !== 'rss' || closing)) return void (markup.at = end);
  if (closing) {
    close(state, tag, records);
    return void (markup.at = end);
  }

  const values = attributes ? attributesOf(attributes, state) : {};
  const { name, role } = state.elements.of(tag);
  const parent = open.at(-1)?.record;
  if (parent && role === 'field') return readField(state, parent, { name, tag, values, end, isEmpty: Boolean(empty) });

  if (name === 'item' || name === 'rss') {
    // Whatever PHP printed between two items may have left tags open.
    while (open.length > 0 && !open.at(-1)?.record) open.pop();
    const inside = open.at(-1)?.record;
    if (inside && inside.name !== (name === 'item' ? 'channel' : '')) throw unclosed(state, inside);
  }
  const isRecord = role === 'record' && (parent !== undefined || name === 'item' || name === 'rss');
  if (!empty && tag !== 'br' && tag !== 'hr')
    open.push({ tag, record: isRecord ? { name, line: state.line, fields: {}, children: [] } : undefined });
  if (open.length > MAX_DEPTH) throw markup.fault('the elements are nested too deeply for an export file.');
  markup.at = end;
}

/** Comments, declarations, and a `<` that begins no tag. */
function passOther({ markup, decoding, open }: State): void {
  const { text, at } = markup;
  // It may yet turn out to be a very long tag.
  if (!markup.ended && !text.includes('<', at + 1)) throw NEEDS_MORE;
  const entity = open.length === 0 && matchFrom(ENTITY, text, at);
  if (entity) decoding.entities.set(entity[1] ?? '', Buffer.from(entity[2] ?? entity[3] ?? '', 'latin1').toString());
  if (text.startsWith('<!--', at)) markup.at = open.length > 0 ? markup.find('-->', at) + 3 : endOfOuterComment(markup);
  else if (open.length > 0 && text.startsWith('<![CDATA[', at)) markup.at = markup.find(']]>', at) + 3;
  else markup.at++;
}

/** Outside the document, `<!--` may be part of a PHP notice, and then is never closed. */
function endOfOuterComment({ text, at, ended }: Markup): number {
  const end = matchFrom(OUTER_COMMENT_END, text, at);
  if (!end && !ended) throw NEEDS_MORE;
  return end?.index ?? text.length;
}

function attributesOf(text: string, state: State): Record<string, string> {
  const values: Record<string, string> = {};
  for (const { 1: name = '', 2: double, 3: single } of allMatches(ATTRIBUTE, text)) {
    const bytes = double ?? single ?? '';
    if (name.startsWith('xmlns:')) state.elements.declare(name.slice('xmlns:'.length), bytes);
    if (name === 'domain' || name === 'nicename') values[name] = fieldText([{ bytes, isCdata: false }], state.decoding);
  }
  return values;
}

interface Field {
  readonly name: string;
  readonly tag: string;
  readonly values: Record<string, string>;
  /** Where its opening tag ends. */
  readonly end: number;
  readonly isEmpty: boolean;
}

function readField(state: State, parent: WxrRecord, { name, tag, values, end, isEmpty }: Field): void {
  const { markup, decoding, line } = state;
  let text = '';
  if (isEmpty) markup.at = end;
  else {
    const { pieces, mended } = markup.content(tag, end);
    if (mended) decoding.onRepair('CDATA sections that held an unescaped "]]>"');
    text = fieldText(pieces, decoding);
  }
  if (name === 'category')
    parent.children.push({ name, line, fields: Object.assign(values, { name: text }), children: [] });
  else parent.fields[name] = text;
}

function close(state: State, tag: string, records: WxrRecord[]): void {
  const { open } = state;
  const place = open.findLastIndex((element) => element.tag === tag);
  if (place < 0) {
    if (tag === 'item' || tag.startsWith('wp:'))
      throw state.markup.fault(`</${tag}> closes nothing: its opening tag is missing or damaged.`);
    return;
  }
  const [element, ...inner] = open.splice(place);
  for (const other of inner) {
    if (other.record) throw unclosed(state, other.record);
    // The fields after an unknown tag that is never closed were passed over with it.
    if (element?.record && element.record.name !== 'channel' && element.record.name !== 'rss')
      throw state.markup.fault(`<${other.tag}> is never closed inside the <${tag}> of line ${element.record.line}.`);
  }
  const record = element?.record;
  const parent = open.at(-1)?.record;
  if (record?.name === 'rss') state.documents++;
  else if (record && (parent?.name === 'channel' || parent?.name === 'rss')) records.push(record);
  else if (record) parent?.children.push(record);
}

const unclosed = ({ markup }: State, { name, line }: WxrRecord): Error =>
  markup.fault(`the <${name}> of line ${line} is never closed, so part of the file is missing.`);
