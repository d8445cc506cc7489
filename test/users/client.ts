import fs from 'node:fs';
import path from 'node:path';
import { simpleParser } from 'mailparser';
import { setOption } from '../../src/store/options.js';
import { write } from '../../src/store/write.js';

export const LOGIN = /* GraphQL */ `
  mutation SignIn($username: String!, $password: String!) {
    login(input: { username: $username, password: $password }) {
      authToken
      refreshToken
      user {
        username
        jwtAuthToken
      }
    }
  }
`;
export const WHO = /* GraphQL */ `
  query WhoAmI {
    viewer {
      username
    }
  }
`;
export const ASK_RESET = /* GraphQL */ `
  mutation AskForReset($username: String!) {
    sendPasswordResetEmail(input: { username: $username }) {
      success
    }
  }
`;
export const CREATE_USER = /* GraphQL */ `
  mutation AddUser($input: CreateUserInput!) {
    createUser(input: $input) {
      user {
        databaseId
        name
        slug
        url
        description
        roles {
          nodes {
            name
          }
        }
      }
    }
  }
`;
export const UPDATE_USER = /* GraphQL */ `
  mutation ChangeUser($input: UpdateUserInput!) {
    updateUser(input: $input) {
      user {
        name
        firstName
        email
      }
    }
  }
`;
export const DELETE_USER = /* GraphQL */ `
  mutation RemoveUser($id: ID!, $to: ID) {
    deleteUser(input: { id: $id, reassignId: $to }) {
      deletedId
      user {
        username
      }
    }
  }
`;

export const passwordOf = (login) => `${login.toLowerCase()}-fixture-password`;
export const bearer = (token) => ({ authorization: `Bearer ${token}` });
export const codeOf = (reply) => reply.errors?.[0].extensions.code;

/** Posts to a site in this process or to a running server. Resolves to the reply, with its status and headers. */
export async function post(target, query, variables = {}, headers = {}) {
  const init = {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query, variables }),
  };
  const response = await (target.url ? fetch(`${target.url}/graphql`, init) : target.fetch('/graphql', init));
  return { ...JSON.parse(await response.text()), status: response.status, headers: response.headers };
}

export const signIn = (target, username, password = passwordOf(username), headers = {}) =>
  post(target, LOGIN, { username, password }, headers);

/** The viewer's username, null for a visitor, or the code of the refusal. */
export async function who(target, headers) {
  const reply = await post(target, WHO, {}, headers);
  return codeOf(reply) ?? reply.data.viewer?.username ?? null;
}

export const changeOption = (site, name, value) => write(site.system(), (tx) => setOption(tx, name, value));

/** Runs the jobs, and takes the mails that they wrote out of the data folder. */
export async function takeMails(site) {
  await site.runDueJobs();
  const folder = path.join(site.dataDir, 'mail');
  const files = fs.existsSync(folder) ? fs.readdirSync(folder).sort() : [];
  const mails = await Promise.all(files.map((name) => simpleParser(fs.readFileSync(path.join(folder, name)))));
  fs.rmSync(folder, { recursive: true, force: true });
  return mails.map((mail) => ({ to: mail.to.text, subject: mail.subject.replace(/^\[.*?\] /, ''), text: mail.text }));
}

export const linkIn = (mail) => new URL(/\S+key=\S+/.exec(mail.text)[0]);
