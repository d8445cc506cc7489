type Scalar = 'text' | 'bigint' | 'numeric' | 'timestamp' | 'boolean';
export type ParameterType = Scalar | `${Scalar}[]`;

export interface Parameter {
  readonly value: string | number | boolean | readonly (string | number)[];
  readonly type: ParameterType;
}

/** A piece of a statement: our own text, and values that are only ever sent as parameters. */
export type Piece = readonly (string | Parameter)[];

export interface Statement {
  readonly text: string;
  readonly parameters: readonly Parameter[];
}

/** Only pieces can be put into a piece, so a user's text cannot become SQL by accident. */
export function sql(strings: TemplateStringsArray, ...pieces: Piece[]): Piece {
  const parts: (string | Parameter)[] = [];
  strings.forEach((text, index) => {
    parts.push(text);
    for (const part of pieces[index] ?? []) parts.push(part);
  });
  return parts;
}

export const param = (value: Parameter['value'], type: ParameterType): Piece => [{ value, type }];

/** SQL from a fixed set of our own: a column, an alias or an operator. */
export const raw = (text: string): Piece => [text];

export const join = (pieces: readonly Piece[], separator: string): Piece =>
  pieces.flatMap((piece, index) => (index === 0 ? piece : [separator, ...piece]));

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
  for (const part of piece) {
    if (typeof part === 'string') {
      text += part;
    } else {
      if (!numbers.has(part)) numbers.set(part, numbers.size + 1);
      text += `$${numbers.get(part)}::${part.type}`;
    }
  }
  return { text, parameters: [...numbers.keys()] };
}

/** A statement for people to read, with its values as comments below it. */
export const describeStatement = ({ text, parameters }: Statement): string =>
  [text, ...parameters.map(({ value }, index) => `-- $${index + 1} = ${JSON.stringify(value)}`)].join('\n');
