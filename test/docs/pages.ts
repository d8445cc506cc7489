import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/command.js';

const FENCED = /^ *```(\w*)\n(.*?)^ *```$/gms;

const inDocs = fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`);

export const read = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');

export const PAGES = [...fs.readdirSync(ROOT), ...inDocs].filter((name) => name.endsWith('.md'));

export const proseOf = (page) => read(page).replace(FENCED, '');

/** The fenced blocks of every page that are in this language. */
export const blocksIn = (language) =>
  PAGES.flatMap((page) =>
    [...read(page).matchAll(FENCED)]
      .filter((match) => match[1] === language)
      .map(({ 2: text, index, input }) => ({ text, at: `${page}:${input.slice(0, index).split('\n').length}` })),
  );
