// Makes a small site with one of each kind of stored thing, for test/release/stored-data.test.ts to open.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import sharp from 'sharp';
import { createApp } from '../dist/app.js';
import { loadConfig } from '../dist/config/load-config.js';
import { backUp } from '../dist/export/backup/back-up.js';
import { createHandler } from '../dist/http/create-handler.js';
import { queueMail } from '../dist/mail/send-mail.js';
import { activatePlugin } from '../dist/plugins/lifecycle.js';
import { SYSTEM } from '../dist/site/viewer.js';
import { createUser } from '../dist/users/create-user.js';
import { DAY_SECONDS, issueToken } from '../dist/users/tokens.js';

const PASSWORD = 'low water at noon';
const CENTURY_DAYS = 36_500;

/** Writes the site's rows, jobs and files as a backup, and returns the IDs and credentials that open it. */
export async function writeSite(archive) {
  const dataDir = fs.mkdtempSync(path.join(os.tmpdir(), 'pressgate-release-'));
  const env = { PRESSGATE_DATA_DIR: dataDir, PRESSGATE_UNDO_DAYS: String(CENTURY_DAYS) };
  const plugins = [path.join(import.meta.dirname, '../test/release/notebook-plugin.mjs')];
  const app = await createApp(loadConfig(env, { plugins }));
  try {
    const ann = { username: 'ann', email: 'ann@example.com', password: PASSWORD, roles: ['administrator'] };
    const user = await createUser(app.scope(SYSTEM), ann, { notify: false });
    const token = await issueToken(app.scope(SYSTEM), user, CENTURY_DAYS * DAY_SECONDS);
    const ids = await addContent(clientOf(app, token));
    await activatePlugin(app.scope(SYSTEM), 'notebook');
    await queueMail(app.scope(SYSTEM), {
      to: [ann.email],
      subject: 'Still queued',
      message: 'Sent after the upgrade.',
    });
    await backUp(app.scope(SYSTEM), archive);
    return { password: PASSWORD, token, ...ids };
  } finally {
    await app.close();
    fs.rmSync(dataDir, { recursive: true });
  }
}

async function addContent(send) {
  async function create(field, node, input, file) {
    const operation = `mutation${file ? '($file: File!)' : ''} { ${field}(input: { ${input} }) { ${node} { databaseId } } }`;
    return (await send(operation, file))[field][node].databaseId;
  }
  async function upload(name, background) {
    const picture = sharp({ create: { width: 320, height: 200, channels: 3, background } });
    const file = new File([await picture.png().toBuffer()], name);
    return create('uploadMediaItem', 'mediaItem', `file: $file, altText: "A ${background} field"`, file);
  }

  const image = await upload('kept.png', 'teal');
  const deletedImage = await upload('deleted.png', 'orange');
  const post = await create(
    'createPost',
    'post',
    `title: "Café by the 港", content: "<p>Spring tides</p>", status: PUBLISH, featuredImageId: ${image},
     commentStatus: "open", tags: { nodes: [{ name: "Tides" }] }`,
  );
  await create('createComment', 'comment', `commentOn: ${post}, content: "Mind the mud"`);
  const product = await create('createProduct', 'product', 'name: "Mug", regularPrice: 12.5, status: PUBLISH');
  const trashedPost = await create('createPost', 'post', 'title: "Thrown away", status: PUBLISH');
  await send(`mutation { deletePost(input: { id: ${trashedPost} }) { deletedId } }`);
  await send(`mutation { deleteMediaItem(input: { id: ${deletedImage} }) { deletedId } }`);
  return { post, product, trashedPost, image, deletedImage };
}

function clientOf(app, token) {
  const handler = createHandler(app);
  return async (query, file) => {
    const headers = { authorization: `Bearer ${token}`, ...(!file && { 'content-type': 'application/json' }) };
    const body = file ? formOf(query, file) : JSON.stringify({ query });
    const response = await handler(new Request('http://localhost/graphql', { method: 'POST', headers, body }));
    const { data, errors } = await response.json();
    if (errors) throw new Error(`${query}: ${errors[0].message}`);
    return data;
  };
}

function formOf(query, file) {
  const form = new FormData();
  form.set('operations', JSON.stringify({ query, variables: { file: null } }));
  form.set('map', JSON.stringify({ 0: ['variables.file'] }));
  form.set('0', file);
  return form;
}
