type Scalar = 'text' | 'bigint' | 'numeric' | 'timestamp' | 'boolean';
export type ParameterType = Scalar | `${Scalar}[]`;

export interface Parameter {
  readonly value: string | number | boolean | readonly (string | number)[];
  readonly type: ParameterType;
}

/** A piece of a statement: our own text, and values that are only ever sent as parameters. */
export type Piece = readonly (string | Parameter | Piece)[];

export interface Statement {
  readonly text: string;
  readonly parameters: readonly Parameter[];
}

/** Only pieces can be put into a piece, so a user's text cannot become SQL by accident. */
export function sql(strings: TemplateStringsArray, ...pieces: Piece[]): Piece {
  const parts: Piece[number][] = [strings[0] ?? ''];
  pieces.forEach((piece, index) => parts.push(piece, strings[index + 1] ?? ''));
  return parts;
}

export const param = (value: Parameter['value'], type: ParameterType): Piece => [{ value, type }];

/** SQL from a fixed set of our own: a column, an alias or an operator. */
export const raw = (text: string): Piece => [text];

export function join(pieces: readonly Piece[], separator: string): Piece {
  const parts: Piece[number][] = [];
  for (const piece of pieces) parts.push(parts.length > 0 ? separator : '', piece);
  return parts;
}

/** Goes through a piece from left to right. */
export function visit(piece: Piece, onText: (text: string) => void, onParameter: (parameter: Parameter) => void): void {
  for (const part of piece) {
    if (typeof part === 'string') onText(part);
    else if ('type' in part) onParameter(part);
    else visit(part, onText, onParameter);
  }
}

export const TRUE = raw('true');
export const FALSE = raw('false');

function combine(pieces: readonly Piece[], operator: string, neutral: Piece, decisive: Piece): Piece {
  if (pieces.includes(decisive)) return decisive;
  const rest = pieces.filter((piece) => piece !== neutral);
  return rest.length > 1 ? sql`(${join(rest, operator)})` : (rest[0] ?? neutral);
}

export const and = (...pieces: Piece[]): Piece => combine(pieces, ' and ', TRUE, FALSE);
export const or = (...pieces: Piece[]): Piece => combine(pieces, ' or ', FALSE, TRUE);
export const not = (piece: Piece): Piece => (piece === TRUE ? FALSE : piece === FALSE ? TRUE : sql`not (${piece})`);

/** A single value is compared with `=`, which lets an index give its rows in order. */
export function oneOf(expression: Piece, values: readonly (string | number)[], type: Scalar): Piece {
  const [first] = values;
  if (first === undefined) return FALSE;
  return values.length === 1
    ? sql`${expression} = ${param(first, type)}`
    : sql`${expression} = any(${param(values, `${type}[]`)})`;
}

/** Hands out the placeholders. A parameter that occurs twice is sent once. */
export function render(piece: Piece): Statement {
  const numbers = new Map<Parameter, number>();
  let text = '';
  visit(
    piece,
    (more) => (text += more),
    (parameter) => {
      if (!numbers.has(parameter)) numbers.set(parameter, numbers.size + 1);
      text += `$${numbers.get(parameter)}::${parameter.type}`;
    },
  );
  return { text, parameters: [...numbers.keys()] };
}

/** The same piece with its text run together, for one that is kept and used many times. */
export function flatten(piece: Piece): Piece {
  if (piece === TRUE || piece === FALSE) return piece;
  const parts: (string | Parameter)[] = [];
  let text = '';
  visit(
    piece,
    (more) => (text += more),
    (parameter) => {
      parts.push(text, parameter);
      text = '';
    },
  );
  return [...parts, text];
}

/** A statement for people to read, with its values as comments below it. */
export const describeStatement = ({ text, parameters }: Statement): string =>
  [text, ...parameters.map(({ value }, index) => `-- $${index + 1} = ${JSON.stringify(value)}`)].join('\n');
