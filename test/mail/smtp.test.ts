import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { notifyOfComment } from '../../src/mail/comment-mail.js';
import { queueMail, sendMailNow } from '../../src/mail/send-mail.js';
import { comments } from '../../src/store/comments.js';
import { write } from '../../src/store/write.js';
import { startSite } from '../support/site.js';
import { ASK_RESET, changeOption, linkIn } from '../users/client.js';

let site, received, refuseWith, refuseContentWith;
const refusal = (reply) =>
  reply && Object.assign(new Error(reply.slice(4)), { responseCode: Number(reply.slice(0, 3)) });
const server = new SMTPServer({
  disabledCommands: ['STARTTLS'],
  disableReverseLookup: true,
  onAuth: ({ username, password }, _session, done) =>
    password === 'p@ss' ? done(null, { user: username }) : done(new Error('No')),
  onRcptTo: ({ address }, _session, done) => done(refusal(refuseWith && `${refuseWith} <${address}>`)),
  async onData(stream, { envelope }, done) {
    received.push({ ...(await simpleParser(stream)), recipients: envelope.rcptTo.map(({ address }) => address) });
    done(refusal(refuseContentWith));
  },
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site = await startSite('harbor', {
    env: { PRESSGATE_SMTP_URL: `smtp://mailer:p%40ss@127.0.0.1:${server.server.address().port}` },
    config: { mail: { from: 'desk@harbor.example' }, signIn: { resetUrl: 'https://app.example/reset?lang=en' } },
  });
});
afterAll(() => Promise.all([site.close(), new Promise((resolve) => server.close(resolve))]));
beforeEach(() => ([received, refuseWith, refuseContentWith] = [[]]));

const NOTE = { to: ['reader@mail.example'], subject: 'Hello', message: 'Grüße aus 港' };
const waiting = () => site.sql`select id from graphile_worker.jobs where task_identifier = 'send_mail'`;

/** Comments on a post by author1. */
async function comment(fields) {
  const row = { postId: 96, date: '2024-01-01 00:00:00', authorName: 'Reader', content: 'Fine &amp; fair', ...fields };
  await write(site.system(), async (tx) => notifyOfComment(tx, await comments.insert(tx, row)));
  await site.runDueJobs();
  return received.splice(0);
}

test("a reset mail reaches its user, with a link to the front end's own page", async () => {
  await site.data(ASK_RESET, { username: 'editor1' });
  await site.runDueJobs();
  expect(received).toMatchObject([
    { recipients: ['editor1@harbor.example'], from: { value: [{ address: 'desk@harbor.example' }] } },
  ]);
  expect(linkIn(received[0]).href).toMatch(/^https:\/\/app.example\/reset\?lang=en&key=\w{20}&login=editor1$/);
});

test('a mail that the server puts off is sent on a later try, and the log does not name its recipient', async () => {
  refuseWith = 451;
  await queueMail(site.system(), NOTE);
  await site.runDueJobs();
  const ids = (await waiting()).map(({ id }) => id);
  expect([received.length, ids.length]).toEqual([0, 1]);
  expect(JSON.stringify(site.logs)).toMatch(/could not be sent/);
  expect(JSON.stringify(site.logs)).not.toContain('reader@mail.example');

  refuseWith = undefined;
  await site.sql`select graphile_worker.reschedule_jobs(${ids}::bigint[], run_at => now())`;
  await site.runDueJobs();
  expect(received.map(({ text }) => text.trim())).toEqual([NOTE.message]);
});

test('a mail to an address that does not exist is not tried again', async () => {
  refuseWith = 550;
  await queueMail(site.system(), NOTE);
  await site.runDueJobs();
  expect(await waiting()).toHaveLength(0);
});

test.each([
  [0, undefined, '552 Message too large'],
  [1, undefined, '451 Try later'],
  [1, undefined, '550 5.4.5 Daily sending limit exceeded'],
  [1, '530 Must issue a STARTTLS command first', undefined],
  [1, '554 5.7.1 Relay access denied', undefined],
  [0, '550 5.1.1 No such user', undefined],
])('%i mails wait after the replies %s and %s', async (count, toRecipient, toContent) => {
  [refuseWith, refuseContentWith] = [toRecipient, toContent];
  await queueMail(site.system(), NOTE);
  await site.runDueJobs();
  const ids = (await waiting()).map(({ id }) => id);
  await site.sql`select graphile_worker.complete_jobs(${ids}::bigint[])`;
  expect(ids).toHaveLength(count);
});

test('with requireTLS, nothing goes to a server that offers no encryption', async () => {
  const scope = site.system();
  const env = { ...scope.config.env, PRESSGATE_SMTP_URL: `${site.env.PRESSGATE_SMTP_URL}?requireTLS=true` };
  await expect(sendMailNow({ ...scope, config: { ...scope.config, env } }, NOTE)).rejects.toThrow('STARTTLS');
  expect(received).toEqual([]);
});

test('a write that fails sends no mail', async () => {
  await expect(
    write(site.system(), (tx) => queueMail(tx, NOTE).then(() => Promise.reject(new Error('No')))),
  ).rejects.toThrow('No');
  expect(await waiting()).toHaveLength(0);
});

test("an approved comment goes to the post's author, and a held one to the administrator too", async () => {
  await changeOption(site, 'comments_notify', '1');
  await changeOption(site, 'moderation_notify', '1');
  expect(await comment({ approved: '1', authorEmail: 'reader@mail.example' })).toMatchObject([
    {
      recipients: ['author1@harbor.example'],
      replyTo: { text: 'reader@mail.example' },
      text: expect.stringContaining('Fine & fair'),
    },
  ]);
  const held = await comment({ approved: '0' });
  expect(held.flatMap(({ recipients }) => recipients).sort()).toEqual([
    'admin@harbor.example',
    'author1@harbor.example',
  ]);
  expect(held[0].subject).toContain('Please moderate');
  expect([await comment({ approved: 'spam' }), await comment({ approved: '1', userId: 4 })]).toEqual([[], []]);
  await changeOption(site, 'moderation_notify', '0');
  expect(await comment({ approved: '0' })).toEqual([]);
});

test("users' text adds no header and no recipient", async () => {
  const attack = 'x@mail.example\r\nBcc: spy@mail.example\r\nX-Added: 1\r\n\r\n.\r\nRCPT TO:<spy@mail.example>';
  await changeOption(site, 'comments_notify', '1');
  await changeOption(site, 'blogname', attack);
  await site.sql`update posts set title = ${attack} where id = 96`;
  await queueMail(site.system(), {
    to: [attack, 'a@mail.example, spy@mail.example', 'author1@harbor.example'],
    subject: attack,
    message: attack,
    headers: { Bcc: 'spy@mail.example', 'X-Note': attack, [attack]: '1' },
  });
  const mails = await comment({
    approved: '1',
    authorName: attack,
    authorEmail: attack,
    authorUrl: attack,
    content: attack,
  });
  expect(mails.map(({ recipients }) => recipients)).toEqual([['author1@harbor.example'], ['author1@harbor.example']]);
  for (const { headers } of mails)
    expect(['bcc', 'cc', 'x-added', 'reply-to'].filter((name) => headers.has(name))).toEqual([]);
});
