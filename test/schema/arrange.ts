import { setOption } from '../../src/store/options.js';
import { write } from '../../src/store/write.js';
import { eventually } from '../support/command.js';

/** Changes options, and waits until requests see them. */
export async function setOptions(site, options) {
  const entries = Object.entries(options);
  await write(site.system(), async (tx) => {
    for (const [name, value] of entries) await setOption(tx, name, value);
  });
  await eventually(() => entries.every(([name, value]) => site.system().site.option(name) === value));
}

export const idsOf = (connection) => connection.nodes.map((node) => node.databaseId);
export const codeOf = (reply) => reply.errors?.[0].extensions.code;
