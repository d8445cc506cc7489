import { Lexer, Source, TokenKind } from 'graphql';
import { limitError, tooMany, type Limits } from './limit-error.js';

/** Parsing and coercion recurse, so brackets in a query and levels in its variables must leave room on the stack. */
export const MOST_NESTING = 200;

export const tooNested = (what: string): Error =>
  limitError(`${what} nested more than ${MOST_NESTING} levels deep (the nesting limit).`, {
    limit: 'nesting',
    maximum: MOST_NESTING,
  });

/** Reads no further into a query than the limits allow, before any tree is built. */
export function checkText(source: string | Source, limits: Limits): void {
  const lexer = new Lexer(typeof source === 'string' ? new Source(source) : source);
  let [tokens, open, selections, inArguments] = [0, 0, 0, false];
  for (let { kind } = lexer.advance(); kind !== TokenKind.EOF; { kind } = lexer.advance()) {
    if (++tokens > limits.tokens) throw tooMany(limits, 'tokens', 'tokens');
    if (kind === TokenKind.PAREN_L || kind === TokenKind.PAREN_R) inArguments = kind === TokenKind.PAREN_L;
    else if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) open--;
    else if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) open++;
    if (!inArguments) selections = open;
    if (open <= MOST_NESTING) continue;
    throw selections > limits.depth ? tooMany(limits, 'depth', 'levels of depth') : tooNested('The query is');
  }
}

export function checkVariables(value: unknown, level = 0): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
  if (level > MOST_NESTING) throw tooNested('The variables are');
  for (const inner of Array.isArray(value) ? value : Object.values(value)) checkVariables(inner, level + 1);
}
