export interface Progress {
  show(this: void, step: string, detail?: string): void;
  clear(): void;
}

/** Progress on standard error: one line that is redrawn on a terminal, otherwise a line for each step and then few. */
export function createProgress(): Progress {
  const { stderr } = process;
  let last = { step: '', at: 0 };
  return {
    show(step, detail) {
      if (step === last.step && Date.now() - last.at < (stderr.isTTY ? 100 : 5000)) return;
      last = { step, at: Date.now() };
      const line = `${step}${detail ? `: ${detail}` : ''}`.replace(/\p{Cc}/gu, ' ');
      stderr.write(stderr.isTTY ? `\r\x1B[K${line.slice(0, (stderr.columns || 80) - 1)}` : `${line}\n`);
    },
    clear() {
      if (stderr.isTTY) stderr.write('\r\x1B[K');
    },
  };
}
