import fs from 'node:fs';
import { messageOf, PressgateError, systemCode } from '../errors.js';

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist. Check PRESSGATE_CONFIG.',
  EISDIR: 'it is a folder. Set PRESSGATE_CONFIG to the file itself.',
  EACCES: 'this user may not read it.',
};

export function readConfigFile(file: string): unknown {
  let text = '';
  try {
    const bytes = fs.readFileSync(file);
    // Windows editors add a byte-order mark, and PowerShell writes UTF-16. The decoder drops the mark.
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return JSON.parse(text);
  } catch (error) {
    const cause = FILE_FAULTS[systemCode(error) ?? ''] ?? withLine(messageOf(error), text);
    throw new PressgateError('BAD_CONFIG', `Cannot read the config file ${file}: ${cause}`);
  }
}

const withLine = (message: string, text: string): string =>
  message.replace(
    /at position (\d+).*/,
    (_, position: string) => `on line ${text.slice(0, Number(position)).split('\n').length}.`,
  );
