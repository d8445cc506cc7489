import { execFile } from 'node:child_process';
import { ROOT } from './support/command.js';

function conformance(...args) {
  return new Promise((resolve) => {
    execFile(process.execPath, ['test/conformance/run.mjs', ...args], { cwd: ROOT }, (_error, stdout, stderr) =>
      resolve(stdout || stderr),
    );
  });
}

test.each([
  ['a dump', []],
  ['an export file', ['--source', 'xml']],
])(
  'every conformance case passes on the sites imported from %s',
  async (_, args) => {
    expect(await conformance(...args)).toMatch(/^[1-9]\d* passed, 0 failed$/m);
  },
  15 * 60_000,
);
