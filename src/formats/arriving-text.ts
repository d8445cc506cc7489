import { badInput, type PressgateError } from '../errors.js';

/** Thrown at the end of the bytes so far. The reader then goes back to its last mark, and waits for more. */
export const NEEDS_MORE = new Error('The reader needs more input.');

export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** A position in text that arrives in pieces. The text has one character for each byte. */
export abstract class ArrivingText {
  text = '';
  at = 0;
  ended = false;
  private counted = { upTo: 0, line: 1 };

  /** The refusal of a file that ends too soon. */
  abstract truncated(): PressgateError;

  /** Takes the chunks in, and yields what `read` makes of the text whenever there is more, and at its end. */
  async *feed<Batch>(chunks: Chunks, read: () => Batch): AsyncGenerator<Batch> {
    let waiting = '';
    for await (const chunk of chunks) {
      waiting += chunk.toString('latin1');
      // What is not whole yet is read again only when there is twice as much, which keeps the time linear.
      if (waiting.length < this.text.length - this.at) continue;
      this.append(waiting);
      waiting = '';
      yield read();
    }
    this.append(waiting);
    this.ended = true;
    yield read();
  }

  /** Only call it at positions that the reader will not go back from. */
  line(): number {
    const passed = this.text.slice(this.counted.upTo, this.at);
    for (let at = passed.indexOf('\n'); at >= 0; at = passed.indexOf('\n', at + 1)) this.counted.line++;
    this.counted.upTo = Math.max(this.at, this.counted.upTo);
    return this.counted.line;
  }

  fault(cause: string): PressgateError {
    const line = this.line();
    return badInput(`Line ${line}: ${cause}`, { line });
  }

  find(needle: string, from: number): number {
    const found = this.text.indexOf(needle, from);
    if (found < 0) throw this.ranOut();
    return found;
  }

  protected ranOut(): Error {
    return this.ended ? this.truncated() : NEEDS_MORE;
  }

  /** Drops what has been read, and adds more. */
  private append(more: string): void {
    this.counted = { upTo: 0, line: this.line() };
    this.text = this.text.slice(this.at) + more;
    this.at = 0;
  }
}
