import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { ROOT, scratchFolder } from '../support/command.js';
import { useSite } from '../support/site.js';
import { blocksIn } from './pages.js';

const site = useSite('harbor');

const USE = `
const titles: (string | null | undefined)[] | undefined = data?.posts?.nodes.map((node) => node.title);
// @ts-expect-error The query does not select it.
data?.posts?.nodes[0]?.slug;
console.log(JSON.stringify(titles));
`;

test('the typed client in the manual is generated, passes the compiler, and gets its posts', async () => {
  const [config, client] = blocksIn('ts').filter(({ at }) => at.startsWith('docs/wpgraphql.md'));
  const { url } = await site.serve();
  const cwd = scratchFolder();
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(cwd, 'node_modules'));
  fs.mkdirSync(path.join(cwd, 'src'));
  fs.writeFileSync(path.join(cwd, 'schema.graphql'), (await site.cli('schema')).stdout);
  fs.writeFileSync(path.join(cwd, 'codegen.ts'), config.text);
  fs.writeFileSync(path.join(cwd, 'src/main.ts'), client.text.replace('http://127.0.0.1:4000', url) + USE);
  const run = (line) => {
    const [program, ...args] = line.split(' ');
    return promisify(execFile)(path.join(ROOT, 'node_modules/.bin', program), args, { cwd });
  };

  await run('graphql-codegen');
  await run('tsc --noEmit --strict --skipLibCheck --module preserve --target es2022 src/main.ts');
  const { stdout } = await run('jiti src/main.ts');

  const { posts } = await site.data('{ posts(first: 2) { nodes { title } } }');
  expect(posts.nodes).toHaveLength(2);
  expect(JSON.parse(stdout)).toEqual(posts.nodes.map(({ title }) => title));
});
