import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { App } from '../app.js';
import { loadSharp } from '../images/load-sharp.js';
import { importRows } from '../import/import-rows.js';
import { regenerateLibrary } from '../media/regenerate-library.js';
import { SYSTEM } from '../site/viewer.js';
import { readInstallation, writeInstallation } from '../store/installation.js';
import { findUserByLogin } from '../store/users.js';
import { issueToken } from '../users/tokens.js';
import { DEMO_ADMINISTRATOR, demoSite } from './demo-site.js';
import { fileOf, PICTURES } from './pictures.js';

/** Fills an empty database with the demo site. Returns its administrator's token, unless another site is here. */
export async function loadDemo(app: App): Promise<string | undefined> {
  const { pool, log } = app.services;
  if ((await pool`select from posts union all select from users limit 1`).length === 0) {
    await withPictures((uploads) => importRows(app.scope(SYSTEM), demoSite(), { uploads }));
    await writeInstallation(pool, 'demo', true);
    await regenerateLibrary(app.scope(SYSTEM), { ids: PICTURES.map(({ id }) => id) });
  }
  if (!(await readInstallation<boolean>(pool, 'demo'))) {
    log.info(
      'The database holds a site already, so the demo is not loaded. "pressgate user token <login>" gives a token.',
    );
    return undefined;
  }
  const scope = app.scope(SYSTEM);
  const administrator = await findUserByLogin(scope, DEMO_ADMINISTRATOR);
  return administrator && issueToken(scope, administrator);
}

async function withPictures(work: (uploads: string) => Promise<unknown>): Promise<void> {
  const sharp = await loadSharp();
  const uploads = await fs.mkdtemp(path.join(os.tmpdir(), 'pressgate-demo-'));
  try {
    for (const picture of PICTURES) {
      const file = path.join(uploads, fileOf(picture));
      await fs.mkdir(path.dirname(file), { recursive: true });
      await sharp(Buffer.from(picture.svg)).jpeg({ quality: 85 }).toFile(file);
    }
    await work(uploads);
  } finally {
    await fs.rm(uploads, { recursive: true });
  }
}
