import { createCleanup, type Cleanup } from './cleanup.js';
import type { Config } from './config/config.js';
import { openDatabase, type DatabaseOptions } from './db/open-database.js';
import { deletionDerivations } from './deletion/derivations.js';
import { createHooks } from './hooks/hooks.js';
import { createLog, type LogSink } from './log.js';
import { mediaDerivations } from './media/derivations.js';
import { replacementOf, withModels } from './plugins/contribution.js';
import { pluginHost, type SchemaCheck } from './plugins/host.js';
import { shopDerivations } from './shop/derivations.js';
import type { Site } from './site/site.js';
import type { Viewer } from './site/viewer.js';
import { openStorage } from './storage/open-storage.js';
import { counts } from './store/counts.js';
import { generatedSecret } from './store/installation.js';
import { changesSite, loadSite } from './store/load-site.js';
import type { Scope, Services } from './store/scope.js';

export interface App {
  readonly services: Services;
  readonly databaseUrl: string;
  /** Begins one request, command or job. */
  scope(viewer: Viewer): Scope;
  /** Ends subscriptions, so that the requests in flight can all finish before `close`. */
  beginToStop(): void;
  close(): Promise<void>;
}

export interface AppOptions extends DatabaseOptions {
  logSink?: LogSink;
}

/** What each new scope starts from. */
interface Snapshot {
  readonly config: Config;
  readonly site: Site;
  readonly mayCache: boolean;
}

/** Opens and migrates the database, and builds the application on it. A failure undoes what was done so far. */
export async function createApp(config: Config, options: AppOptions = {}): Promise<App> {
  const cleanup = createCleanup();
  try {
    return await assemble(config, options, cleanup);
  } catch (error) {
    await cleanup.run();
    throw error;
  }
}

/** The same for a process that answers requests: it uses the pooler and the replica, and limits each statement's time. */
export const createServingApp = (config: Config, options: AppOptions = {}): Promise<App> =>
  createApp(config, { serving: true, statementSeconds: config.limits.statementSeconds, ...options });

async function assemble(config: Config, options: AppOptions, cleanup: Cleanup): Promise<App> {
  const log = createLog(config.env.PRESSGATE_LOG_LEVEL, options.logSink);
  const { directUrl, pool, changes, reader } = await openDatabase(config, options, log, cleanup);

  const stop = new AbortController();
  const services: Services = {
    config,
    log,
    pool,
    cleanup,
    stopping: stop.signal,
    storage: openStorage(config),
    changes,
    reader,
    derivations: [counts, ...mediaDerivations, ...shopDerivations, ...deletionDerivations],
    secret: config.env.PRESSGATE_SECRET ?? (await generatedSecret(pool)),
    scope: (viewer) => {
      const answer = { holdsUntil: snapshot.mayCache ? Infinity : 0 };
      const { config, site } = snapshot;
      return { services, config, log, hooks, site, viewer, answer, sql: pool, loaders: new Map() };
    },
  };
  const hooks = createHooks<Scope>();
  const plugins = pluginHost(services);
  plugins.checkSchema = checkSchema;

  async function takeSnapshot(): Promise<Snapshot> {
    const { loaded } = plugins;
    const merged = withModels(config, loaded);
    // Credentials of a plugin's own could not be told from none, so a user would get the visitors' answers.
    const mayCache = !loaded.some(({ claims }) => claims.has(replacementOf('authentication')));
    return { config: merged, site: await loadSite(pool, merged), mayCache };
  }

  // Snapshots take turns, so that an older one never replaces a newer one.
  let latest = takeSnapshot();
  const refresh = async (): Promise<unknown> => (snapshot = await (latest = latest.then(takeSnapshot, takeSnapshot)));
  changes.subscribe(async (changed) => {
    const ofPlugins = changed.some(
      (change) => change.kind === 'site' || (change.kind === 'plugin' && change.action !== 'updated'),
    );
    if (ofPlugins) await latest.catch(() => undefined).then(() => plugins.sync());
    if (ofPlugins || changesSite(changed)) await refresh();
  });
  let snapshot = await latest;
  await plugins.sync();
  if (plugins.loaded.length > 0) await refresh();

  return {
    services,
    databaseUrl: directUrl,
    scope: (viewer) => services.scope(viewer),
    beginToStop: () => stop.abort(),
    close() {
      stop.abort();
      return cleanup.run();
    },
  };
}

const checkSchema: SchemaCheck = async (site, contributions) => {
  const [{ assertValidSchema }, { createSchema }] = await Promise.all([
    import('graphql'),
    import('./graphql/create-schema.js'),
  ]);
  assertValidSchema(createSchema(site, contributions));
};
