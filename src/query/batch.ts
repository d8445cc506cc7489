import type { Parameter, Statement } from './sql.js';

/**
 * One statement that answers several with the same text. Each row says in `batch_index` which one it is for. The values
 * that they share stay parameters, where the planner can see them.
 */
export function batchOf(alike: readonly Statement[]): Statement {
  const [first] = alike;
  if (!first) throw new Error('A batch needs a statement.');
  const parameters: Parameter[] = [];
  const columns = ['batch_index int'];
  const rows = alike.map((_, index): Record<string, unknown> => ({ batch_index: index }));

  const replacements = first.parameters.map((parameter, position) => {
    const values = alike.map((statement) => statement.parameters[position]?.value);
    const shared = JSON.stringify(parameter.value);
    if (values.every((value) => JSON.stringify(value) === shared)) return `$${parameters.push(parameter)}`;
    columns.push(`v${position} ${parameter.type}`);
    rows.forEach((row, index) => (row[`v${position}`] = values[index]));
    return `batch.v${position}`;
  });
  const each = first.text.replace(/\$(\d+)(?=::)/g, (_, number: string) => replacements[Number(number) - 1] ?? '');
  // JSON may spell half of a surrogate pair, which PostgreSQL refuses.
  const json = JSON.stringify(rows, (_, value: unknown) =>
    typeof value === 'string' ? value.replace(/\p{Cs}/gu, '\ufffd') : value,
  );
  const batch = `jsonb_to_recordset($${parameters.push({ value: json, type: 'text' })}::text::jsonb) as batch (${columns.join(', ')})`;
  return { text: `select batch.batch_index, answer.* from ${batch} cross join lateral (${each}) answer`, parameters };
}
