// Adds up jest's JSON reports. A report that is missing, and a file that could not run, each count as a failure.
import fs from 'node:fs';

const MISSING = { numPassedTests: 0, numFailedTests: 1, numRuntimeErrorTestSuites: 0, numPendingTests: 0 };
const reports = process.argv
  .slice(2)
  .map((file) => (fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : MISSING));
const total = (key) => reports.reduce((sum, report) => sum + report[key], 0);

const skipped = total('numPendingTests') > 0 ? `, ${total('numPendingTests')} skipped` : '';
console.log(
  `${total('numPassedTests')} passed, ${total('numFailedTests') + total('numRuntimeErrorTestSuites')} failed${skipped}`,
);
