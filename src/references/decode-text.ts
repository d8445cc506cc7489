import { isUtf8 } from 'node:buffer';
import { inflateRawSync, unzipSync } from 'node:zlib';
import { decodeHTMLStrict } from 'entities';

const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const MAX_INFLATION = 50;
const IN_BASE64 = Array.from({ length: 128 }, (_, code) => /[\w+/-]/.test(String.fromCharCode(code)));

export const SHORTEST_RUN = 12;

/** Undoes one level of backslash escapes, as JSON and PHP's `addslashes` write them. */
export function unslash(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(
    /\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{2})|([\\/"'nrt]))/g,
    (_, wide?: string, narrow?: string, plain?: string) =>
      plain ? (CONTROLS[plain] ?? plain) : String.fromCharCode(Number.parseInt(wide ?? narrow ?? '', 16)),
  );
}

function unpercent(text: string): string {
  if (!text.includes('%') || !/%(?:[\da-f]{2}|u[\da-f]{4})/i.test(text)) return text;
  // A plus is a space only in a value that was encoded whole.
  return (/[\s/]/.test(text) ? text : text.replaceAll('+', ' '))
    .replace(/(?:%[\da-f]{2}){1,3000}(?:%[89ab][\da-f]){0,3}/gi, (run) => {
      const bytes = Buffer.from(run.replaceAll('%', ''), 'hex');
      return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    })
    .replace(/%u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

const unentity = (text: string): string => (text.includes('&') ? decodeHTMLStrict(text) : text);

/** Undoes the outermost kind of escaping, judged by what is left unescaped. Text with none comes back as it is. */
export function unescapeOnce(text: string): string {
  if (text.includes('\\') && /\\["']/.test(text)) return unslash(text);
  for (const decode of [unentity, unpercent, unslash]) {
    const decoded = decode(text);
    if (decoded !== text) return decoded;
  }
  return text;
}

/** The stretches of a text that could be base64. A pattern would look at every character; this skips most of prose. */
export function base64Runs(text: string): string[] {
  const isInRun = (at: number): boolean => at < text.length && IN_BASE64[text.charCodeAt(at)] === true;
  const runs: string[] = [];
  for (let start = 0; start + SHORTEST_RUN <= text.length;) {
    let gap = start + SHORTEST_RUN - 1;
    while (gap >= start && isInRun(gap)) gap--;
    if (gap < start) {
      for (gap = start + SHORTEST_RUN; isInRun(gap);) gap++;
      runs.push(text.slice(start, gap));
    }
    start = gap + 1;
  }
  return runs;
}

/** The text that a run of base64 stands for, compressed or not. Undefined if it stands for none. */
export function decodeBase64(run: string): string | undefined {
  const bytes = Buffer.from(run, 'base64');
  return readable(bytes) ?? (bytes.length >= 16 ? inflated(bytes, run) : undefined);
}

function inflated(bytes: Buffer, run: string): string | undefined {
  const hasHeader = run.startsWith('H4sI') || /^e[JNAF]/.test(run);
  // Raw deflate has no header to know it by, so only runs too long to be words or hashes are tried.
  if (!hasHeader && run.length < 80) return undefined;
  try {
    return readable((hasHeader ? unzipSync : inflateRawSync)(bytes, { maxOutputLength: bytes.length * MAX_INFLATION }));
  } catch {
    return undefined;
  }
}

function readable(bytes: Buffer): string | undefined {
  return bytes.length > 0 && isUtf8(bytes) ? bytes.toString() : undefined;
}
