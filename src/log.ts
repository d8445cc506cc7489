import { pino, type Logger } from 'pino';

export type Log = Logger;

/** Where log lines go. Each is one JSON object. */
export interface LogSink {
  write(line: string): void;
}

// PostgreSQL's errors quote the statement's values, which may be passwords or private text.
const REDACTED = ['err.parameters', 'err.args', 'err.detail', 'err.where', 'err.originalError', 'err.source'];

export function createLog(level: string, sink: LogSink = process.stderr): Log {
  return pino(
    {
      level,
      base: { pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      redact: { paths: REDACTED, remove: true },
    },
    sink,
  );
}
