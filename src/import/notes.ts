/** Things of one kind that an import left out or mended. */
export interface Note {
  readonly what: string;
  count: number;
  /** The first few: line numbers, names or IDs. */
  readonly examples: string[];
}

export interface Notes {
  readonly list: readonly Note[];
  add(what: string, example?: string, count?: number): void;
}

const MAX_EXAMPLES = 10;

export function createNotes(): Notes {
  const list: Note[] = [];
  return {
    list,
    add(what, example, count = 1) {
      if (count === 0) return;
      const note = list.find((other) => other.what === what) ?? { what, count: 0, examples: [] };
      if (note.count === 0) list.push(note);
      note.count += count;
      if (example && note.examples.length < MAX_EXAMPLES && !note.examples.includes(example))
        note.examples.push(example);
    },
  };
}
