// Runs a command with DATABASE_URL naming a throwaway server from the system's PostgreSQL packages.
import { spawnSync } from 'node:child_process';
import { startSystemPostgres } from '../test/support/system-postgres.mjs';

const [command, ...args] = process.argv.slice(2);
const server = await startSystemPostgres();
try {
  process.exitCode =
    spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, DATABASE_URL: server.url } }).status ?? 1;
} finally {
  await server.remove();
}
