// Sends requests and measures. A request is `{ method, path, headers, body }`.
import autocannon from 'autocannon';

export const graphqlRequest = (query, variables, path = '/graphql') => ({
  method: 'POST',
  path,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ query, variables }),
});

/** Resolves to the reply's JSON, and throws if it is a failure. */
export async function ask(url, { path, ...init }) {
  const response = await fetch(url + path, init);
  const text = await response.text();
  if (!response.ok || text.includes('"errors":['))
    throw new Error(`${url}${path} answered ${response.status}: ${text.slice(0, 500)}`);
  return JSON.parse(text);
}

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];

/** `requests` is a function from a counter to the next request, or a list to go round. */
export async function measure(url, requests, { seconds, connections }) {
  let sent = 0;
  const latencies = [];
  const running = autocannon({
    url,
    connections,
    duration: seconds,
    timeout: 120,
    requests: Array.isArray(requests)
      ? requests
      : [{ setupRequest: (request) => ({ ...request, ...requests(sent++) }) }],
    verifyBody: (body) => !body.includes('"errors":['),
  });
  // Autocannon's own histogram has whole milliseconds.
  running.on('response', (_client, _status, _bytes, milliseconds) => latencies.push(milliseconds));
  const { duration, non2xx, mismatches, errors } = await running;
  return {
    rate: latencies.length / duration,
    median: percentile(latencies, 0.5),
    p99: percentile(latencies, 0.99),
    refused: Math.max(non2xx, mismatches),
    dropped: errors,
  };
}

/** For a server that takes seconds: it waits for the requests in flight, where autocannon would leave them running. */
export async function measureSlow(url, request, { seconds, connections }) {
  const began = performance.now();
  const latencies = [];
  let sent = 0;
  async function keepAsking() {
    while (performance.now() - began < seconds * 1000) {
      const asked = performance.now();
      await ask(url, request(sent++));
      latencies.push(performance.now() - asked);
    }
  }
  await Promise.all(Array.from({ length: connections }, keepAsking));
  const rate = latencies.length / ((performance.now() - began) / 1000);
  return { rate, median: percentile(latencies, 0.5), p99: percentile(latencies, 0.99), refused: 0, dropped: 0 };
}

export const figure = (value) => (value === undefined ? '' : Number(value.toPrecision(3)).toLocaleString('en-US'));

/** Prints a Markdown table. */
export function printTable(header, rows) {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => String(row[column]).length)));
  const line = (row) => `| ${row.map((cell, column) => String(cell).padEnd(widths[column])).join(' | ')} |`;
  console.log([line(header), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line), ''].join('\n'));
}
