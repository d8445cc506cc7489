import fs from 'node:fs';
import path from 'node:path';
import { createServingApp } from '../../src/app.js';
import { loadConfig } from '../../src/config/load-config.js';
import { SYSTEM, VISITOR } from '../../src/site/viewer.js';
import { findUserByLogin, loadViewer } from '../../src/store/users.js';
import { pressgate, serve } from './command.js';
import { configOf, createDatabase } from './database.js';

/**
 * Starts the application in this process, on its own copy of a site: `harbor`, `attic` or `blank`.
 * Wherever a `login` is asked for, none means a visitor.
 */
export async function startSite(name, { env: variables = {}, config = {} } = {}) {
  const database = await createDatabase(name);
  const configFile = path.join(database.dataDir, 'pressgate.config.json');
  fs.writeFileSync(configFile, JSON.stringify({ ...configOf(name), ...config }));
  const env = {
    DATABASE_URL: database.url,
    PRESSGATE_DATA_DIR: database.dataDir,
    PRESSGATE_CONFIG: configFile,
    PRESSGATE_PUBLIC_URL: `https://${name}.example`,
    PRESSGATE_RATE_LIMIT: 'off',
    ...variables,
  };
  const statements = [];
  const logs = [];
  const app = await createServingApp(loadConfig(env), {
    onStatement: (text) => statements.push(text),
    logSink: { write: (line) => logs.push(JSON.parse(line)) },
  });
  const servers = [];
  let handler;

  async function userOf(login) {
    const user = await findUserByLogin(app.scope(SYSTEM), login);
    if (!user) throw new Error(`The ${name} site has no user "${login}".`);
    return user;
  }

  const site = {
    app,
    env,
    dataDir: database.dataDir,
    sql: app.services.pool,
    /** The text of every SQL statement so far. */
    statements,
    logs,
    system: () => app.scope(SYSTEM),
    scope: async (login) => app.scope(login ? await loadViewer(app.scope(SYSTEM), await userOf(login)) : VISITOR),
    async token(login) {
      const { issueToken } = await import('../../src/users/tokens.js');
      return issueToken(app.scope(SYSTEM), await userOf(login));
    },
    async fetch(route, init = {}, login) {
      handler ??= import('../../src/http/create-handler.js').then(({ createHandler }) => createHandler(app));
      const headers = { ...init.headers, ...(login && { authorization: `Bearer ${await site.token(login)}` }) };
      // A real server reads a small body itself, and hands it on.
      const body = route === '/graphql' && typeof init.body === 'string' ? init.body : undefined;
      return (await handler)(new Request(`http://localhost${route}`, { ...init, headers }), '127.0.0.1', body);
    },
    /** Resolves to the whole reply. */
    async graphql(query, variables, login) {
      const init = {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ query, variables }),
      };
      return JSON.parse(await (await site.fetch('/graphql', init, login)).text());
    },
    /** Resolves to the reply's data, and throws if it has errors. */
    async data(query, variables, login) {
      const { data, errors } = await site.graphql(query, variables, login);
      if (errors)
        throw new Error(JSON.stringify({ errors, logged: logs.filter((line) => line.err).slice(-1) }, null, 2));
      return data;
    },
    runDueJobs: async () => (await import('../../src/jobs/run-jobs.js')).runDueJobs(app),
    /** Runs the built command on the same data. */
    cli: (...args) => pressgate(args, env),
    /** Starts a real server process on the same data. Closing the site stops it. */
    async serve(moreVariables = {}, args = []) {
      servers.push(await serve({ ...env, ...moreVariables }, args));
      return servers.at(-1);
    },
    async close() {
      await Promise.all(servers.map((server) => server.stop()));
      await app.close();
      await database.drop();
    },
  };
  return site;
}

/** One site for all the tests of a file or a `describe`. Its members exist once the tests run. */
export function useSite(name, options) {
  const site = {};
  beforeAll(async () => void Object.assign(site, await startSite(name, options)));
  afterAll(() => site.close?.());
  return site;
}
