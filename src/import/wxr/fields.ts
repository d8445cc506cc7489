import { badInput } from '../../errors.js';
import type { WxrRecord } from '../../formats/wxr/vocabulary.js';

/** A field where white space means nothing, such as a slug or a status. */
export const word = ({ fields }: WxrRecord, name: string): string => fields[name]?.trim() ?? '';

/** 0 if it is missing. */
export function wholeNumber(record: WxrRecord, name: string): number {
  const text = word(record, name);
  if (/^-?\d*$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  const { line } = record;
  throw badInput(
    `Line ${line}: <${name}> of this <${record.name}> is "${text.slice(0, 40)}", not a whole number below 2^53.`,
    { line },
  );
}

export const idOf = (record: WxrRecord, name: string): number => Math.max(0, wholeNumber(record, name));

export interface MetaPair {
  readonly key: string;
  readonly value: string | null;
}

export const metaOf = ({ children }: WxrRecord, name: string): MetaPair[] =>
  children
    .filter((child) => child.name === name)
    .map(({ fields }) => ({
      key: fields['wp:meta_key'] ?? '',
      value: 'pressgate:null' in fields ? null : (fields['wp:meta_value'] ?? ''),
    }));

/** A copy that does not keep alive the large piece of the file that the text was cut from. */
export const detached = <Value>(value: Value): Value => structuredClone(value);
