import { badInput } from '../errors.js';
import { dumpSource } from './database/dump-source.js';
import { mysqlSource } from './database/mysql-source.js';
import { findInputs } from './open-input.js';
import type { Source } from './source.js';
import { wxrSource } from './wxr/wxr-source.js';

/** The source that some paths or one `mysql://` address stand for. A file's kind is told by what it holds. */
export async function openSource(given: readonly string[], site?: string): Promise<Source> {
  const address = given.find((text) => /^[a-z][a-z\d+]+:\/\//i.test(text));
  if (address !== undefined) {
    if (!/^(?:mysql|mariadb):/i.test(address))
      throw badInput('Only a mysql:// address can be imported. Download a file first.');
    if (given.length > 1) throw badInput('A mysql:// address cannot be imported together with other sources.');
    return mysqlSource(address, site);
  }
  const inputs = await findInputs(given);
  const [dump, wxr] = ['dump', 'wxr'].map((kind) => inputs.find(({ format }) => format === kind));
  if (dump && wxr)
    throw badInput(`${dump.name} is a dump and ${wxr.name} an export file. Import one of them: the dump holds more.`);
  if (wxr && site !== undefined)
    throw badInput('--site chooses among the sites of a database. An export file holds only one.');
  return dump ? dumpSource(inputs, site) : wxrSource(inputs);
}
