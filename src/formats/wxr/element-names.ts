import { isField, prefixOf, RECORDS } from './vocabulary.js';

export interface Element {
  /** Under the usual prefix. */
  readonly name: string;
  readonly role: 'record' | 'field' | 'unknown';
}

/** What a file's tags stand for, given the namespaces that it has declared so far. */
export interface ElementNames {
  of(tag: string): Element;
  declare(prefix: string, namespace: string): void;
}

const MOST_KNOWN = 1000;

export function createElementNames(): ElementNames {
  const prefixes = new Map<string, string>();
  const known = new Map<string, Element>();

  function learn(tag: string): Element {
    const name = tag.replace(/^[^:]+(?=:)/, (prefix) => prefixes.get(prefix) ?? prefix);
    const element: Element = { name, role: RECORDS.has(name) ? 'record' : isField(name) ? 'field' : 'unknown' };
    if (known.size >= MOST_KNOWN) known.clear();
    known.set(tag, element);
    return element;
  }

  return {
    // The copy lets go of the large piece of the file that the tag was cut from.
    of: (tag) => known.get(tag) ?? learn(structuredClone(tag)),
    declare(prefix, namespace) {
      const usual = prefixOf(namespace);
      if (!usual || usual === prefixes.get(prefix)) return;
      prefixes.set(prefix, usual);
      known.clear();
    },
  };
}
