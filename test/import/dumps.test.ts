import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { findPosts } from '../../src/content/find/find-posts.js';
import { decodeStored } from '../../src/formats/php.js';
import { importSite } from '../../src/import/import-site.js';
import { firstLocalId } from '../../src/import/merge/sequences.js';
import {
  attachment,
  contentOf,
  dumpOf,
  folderOf,
  HARBOR,
  importPaths,
  importText,
  insert,
  optionsOf,
  post,
  titlesOf,
  useEmptySite,
  wxrOf,
} from './samples.js';

const site = useEmptySite();
const TITLE = "Café's \\ door\nhere";
const QUOTED = String.raw`'Café\'s \\ door\nhere'`;
const HEX = Buffer.from(TITLE).toString('hex');
const CREATE =
  "CREATE TABLE `wp_posts` (\n `ID` bigint(20) NOT NULL,\n `post_title` text COMMENT 'a, (b',\n PRIMARY KEY (`ID`)\n) ENGINE=InnoDB";
const row = (value) => `INSERT INTO wp_posts (ID, post_title) VALUES (1, ${value});\n`;
const TRIGGER =
  "TRIGGER t AFTER INSERT ON wp_posts FOR EACH ROW BEGIN IF 1 THEN INSERT INTO wp_posts VALUES (9, 'no'); END IF; END";
const FULL_ROW = `1,1,'2024-05-01 10:00:00','0000-00-00 00:00:00','',${QUOTED},'','publish','open','open','','a','','','2024-05-01 10:00:00','0000-00-00 00:00:00','',0,'',0,'post','',0`;

test.each([
  [
    'backticks and no column list',
    `${CREATE};\nLOCK TABLES \`wp_posts\` WRITE;\nINSERT INTO \`wp_posts\` VALUES (1,${QUOTED});\nUNLOCK TABLES;`,
  ],
  ['no CREATE TABLE and no column list', `INSERT INTO wp_posts VALUES (${FULL_ROW});`],
  ['a column added at the end', `INSERT INTO wp_posts VALUES (${FULL_ROW},'extra');`],
  [
    'a column added in the middle',
    `${CREATE.replace('`post_title`', '`post_category` int, `post_title`')};INSERT INTO wp_posts VALUES (1,0,${QUOTED});`,
  ],
  [
    'doubled quotes and quoted numbers',
    `INSERT INTO "db"."wp_posts" ("ID", "post_title") VALUE ('1',\t'Café''s \\\\ door\nhere');`,
  ],
  ['NO_BACKSLASH_ESCAPES', `SET sql_mode = 'NO_BACKSLASH_ESCAPES';\n${row("'Café''s \\ door\nhere'")}`],
  ['INSERT IGNORE, where the first row wins', (row(QUOTED) + row("'no'")).replaceAll('INSERT', 'insert  ignore')],
  ['REPLACE, where the last row wins', (row("'no'") + row(QUOTED)).replaceAll('INSERT', 'REPLACE')],
  ['INSERT with SET', `INSERT INTO wp_posts SET ID = 1, post_title = ${QUOTED};`],
  ['a table that is made twice', `${CREATE};${row("'no'")}DROP TABLE wp_posts;${CREATE};${row(QUOTED)}`],
  ['a 0x literal', row(`0x${HEX}`)],
  ["an X'' literal", row(`X'${HEX}'`)],
  ['a _binary literal', row(`_binary ${QUOTED}`)],
  ['a converted value', row(`CONVERT(UNHEX('${HEX}') USING utf8mb4)`)],
  [
    'comments of each kind',
    `/*M!999999\\- sandbox */\n# it's\n-- it's\n/* it's; */ /*!40101 SET NAMES utf8 */;\n${row(`/* a */ ${QUOTED}`)}`,
  ],
  [
    'a trigger',
    `${row(QUOTED)}DELIMITER ;;\n/*!50003 CREATE*/ /*!50017 DEFINER=\`a\`@\`%\`*/ /*!50003 ${TRIGGER} */;;\nDELIMITER ;\n`,
  ],
  ['a trigger without a delimiter', `CREATE ${TRIGGER};\n${row(QUOTED)}`],
  ['latin1', Buffer.from(`SET NAMES latin1;\n${row(QUOTED)}`, 'latin1')],
  ['UTF-8 that is called latin1', `/*!40101 SET NAMES latin1 */;\n${row(QUOTED)}`],
  ['UTF-8 that a latin1 table encoded twice', `${CREATE} DEFAULT CHARSET=latin1;\n${row(QUOTED.replace('é', 'Ã©'))}`],
  ['Windows line ends', `-- dump\n${row("'Café''s \\\\ door\nhere'")}`.replaceAll('\n', '\r\n')],
  ['carriage returns alone as line ends', `-- dump\n${row(QUOTED)}`.replaceAll('\n', '\r')],
  ['a byte-order mark', `\uFEFF${row(QUOTED)}`],
  ['UTF-16, as PowerShell saves it', iconv.encode(row(QUOTED), 'utf-16')],
  ['a warning of mysqldump', `mysqldump: [Warning] Using a password can't be safe.\n${row(QUOTED)}`],
  [
    'the start and end that phpMyAdmin writes',
    `-- phpMyAdmin SQL Dump\nSET SQL_MODE = "NO_AUTO_VALUE_ON_ZERO";\nSTART TRANSACTION;\n${row(QUOTED)}ALTER TABLE wp_posts ADD PRIMARY KEY (ID);\nCOMMIT;`,
  ],
  [
    'a warning of mysqldump and an export file in a row',
    `mysqldump: [Warning] Insecure.\nINSERT INTO notes VALUES ('${wxrOf([])}');\n${row(QUOTED)}`,
  ],
  [
    'the comments and bare tables of a backup plugin',
    `# WordPress MySQL database backup\n# Table prefix: wp_\n\n# Table: \`wp_posts\`\n${CREATE} ;\n \nINSERT INTO \`wp_posts\` VALUES (1, ${QUOTED}) ;\n# End of data`,
  ],
  [
    "a backup plugin's placeholder for the prefix",
    `${CREATE};\nSTART TRANSACTION;\n${row(QUOTED)}COMMIT;\n`.replaceAll('wp_', 'SERVMASK_PREFIX_'),
  ],
  ['strings side by side', row(String.raw`'Café' "'s \\ " 'door\nhere' COLLATE utf8mb4_bin`)],
  ['CONCAT, CHAR and CAST', row(String.raw`CONCAT(_utf8mb4'Café\'s \\ door', CHAR(10), CAST(N'here' AS CHAR(4)))`)],
  ['VALUES ROW', row(QUOTED).replace('VALUES (', 'VALUES ROW(')],
  [
    "Adminer's bits and points in another table",
    `INSERT INTO spots VALUES (CONV('101', 2, 10) + 0,\tST_GeomFromText('POINT(1 2)', SRID(spot)), 0b01, \\N);${row(QUOTED)}`,
  ],
  ['an INSERT of a query into another table', `INSERT INTO copies (a) SELECT ID FROM wp_posts;${row(QUOTED)}`],
  [
    'ON DUPLICATE KEY UPDATE, where the last row wins',
    (row("'no'") + row(QUOTED)).replaceAll(');\n', ') ON DUPLICATE KEY UPDATE post_title = VALUES(post_title);\n'),
  ],
  ...['AS (ID + 1) VIRTUAL', 'GENERATED ALWAYS AS (2) STORED', '/*!80023 INVISIBLE */'].map((kind) => [
    `rows that leave out a column that is ${kind}`,
    `${CREATE.replace('`post_title`', `n int ${kind}, \`post_title\``)};INSERT INTO wp_posts VALUES (1,${QUOTED});`,
  ]),
  [
    'a mode that is saved and put back',
    `SET sql_mode = NO_BACKSLASH_ESCAPES; SET @saved = @@sql_mode; SET sql_mode = ''; SET sql_mode = @saved;
    ${row("'Café''s \\ door\nhere'")}`,
  ],
  ['a mode that is set for other sessions', `SET GLOBAL sql_mode = 'NO_BACKSLASH_ESCAPES';${row(QUOTED)}`],
  ['ANSI_QUOTES', `SET sql_mode = CONCAT(@@sql_mode, ',ANSI_QUOTES'); DROP TABLE "a\\";${row(QUOTED)}`],
  [
    'columns called event, begin and end',
    `ALTER TABLE a ADD event int, ADD begin int;
    CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW SET NEW.begin = 1;${row(QUOTED)}
    CREATE TRIGGER u BEFORE UPDATE ON a FOR EACH ROW BEGIN SET NEW.end = 1; DELETE FROM wp_posts; END;`,
  ],
  [
    'UTF-16 with a byte-order mark on each piece, as phpMyAdmin writes it',
    Buffer.concat(
      row(QUOTED)
        .split(/(?=\(1|;)/)
        .map((piece) => iconv.encode(piece, 'utf-16')),
    ),
  ],
  ['gzip', gzipSync(row(QUOTED))],
])('a dump with %s gives the same post', async (_, content) => {
  await importText(site, content);
  expect(await titlesOf(site)).toEqual({ 1: TITLE });
});

const harbor = fs.readFileSync(`${HARBOR}/site.sql`, 'utf8');

test.each([
  ['ends inside a row', `\n${row(QUOTED).slice(0, -9)}`, /line 2: the dump ends in the middle/],
  ['ends between two tables', harbor.slice(0, harbor.indexOf('DROP TABLE IF EXISTS `wp_users`')), /cut short/],
  [
    'has a row with too few values',
    `${CREATE};\nINSERT INTO wp_posts VALUES (1);`,
    /line 6: a row of wp_posts has 1 value for 2 columns/,
  ],
  [
    'has a column added in the middle and names none',
    `INSERT INTO wp_posts VALUES (${FULL_ROW.replace('1,1,', '1,1,7,').replace(",'',0,'post'", ",'/?p=1',0,'post'")});`,
    /line 1: .* wp_posts has 1 column more than WordPress gives it.*column lists/,
  ],
  ['has a no-break space', `${row(QUOTED)}DROP\u00A0TABLE a;`, /line 2: .* found "DROP<U\+00A0>TABLE/],
  ['is a page of notes', '# Notes\n\nBuy rope.\n', /line 3: expected a MySQL dump or a WordPress export file/],
  ['has a PHP notice in it', `${row(QUOTED)}<br /><b>Notice</b>\n${row(QUOTED)}`, /line 2: expected an SQL statement/],
  ['changes its own rows', `${row(QUOTED)}UPDATE wp_posts SET post_title = 'x';`, /line 2: an UPDATE/],
  [
    'has an ID past 2^53',
    row("'a'").replace('(1,', '(18446744073709551615,'),
    /line 1: id "18446744073709551615" is too large/,
  ],
  ['is cut short and followed by another', harbor.slice(0, harbor.indexOf('UNLOCK TABLES')) + harbor, /cut short/],
  ['ends inside a trigger', `${row(QUOTED)}CREATE ${TRIGGER.slice(0, -3)}`, /cut short/],
  ['has a quote that is not escaped', row("'it's here'"), /line 1: expected "," or "\)"/],
  ['nests a value without end', row(`CAST(1 ${'AS a('.repeat(20_000)}`), /line 1: a value is nested too deeply/],
  ['is not of WordPress', "INSERT INTO things (a) VALUES ('b');", /no WordPress posts table/],
])('a dump that %s is refused, and nothing is imported', async (_, content, message) => {
  await expect(importText(site, content)).rejects.toThrow(message);
  expect(await titlesOf(site)).toEqual({});
});

test('a fault that is met while rows are on their way to PostgreSQL is the one reported', async () => {
  const copying = () => site.sql`select from pg_stat_progress_copy where datname = current_database()`;
  async function stage({ staging }) {
    for (let id = 1; id < 300_000; id++) staging.add('post_meta', [id, id, 'key', 'x'.repeat(50)]);
    await staging.drain();
    for (let tries = 0; tries < 2000; tries++) if ((await copying()).length > 0) break;
    throw new Error('Line 9 is damaged.');
  }

  await expect(importSite(site.system(), { kind: 'dump', name: 'site.sql', stage })).rejects.toThrow('Line 9');
  await importText(site, row(QUOTED));
  expect(await titlesOf(site)).toEqual({ 1: TITLE });
  expect(await site.sql`select from post_meta`).toHaveLength(0);
});

test.each([
  ['sjis', '表示ソ'],
  ['gbk', '誠實淺'],
  ['big5', '許蓋功'],
])('in %s, half of a character is not taken for a backslash', async (charset, text) => {
  await importText(site, iconv.encode(`SET NAMES ${charset};\n${row(`'${text}\\n''${text}'`)}`, charset));
  expect(await titlesOf(site)).toEqual({ 1: `${text}\n'${text}` });
});

test.each([
  ['gbk', '十'],
  ['cp1251', 'Ні'],
])(
  'a word in %s that is also valid UTF-8 is read as declared, and the same word in UTF-8 as that',
  async (charset, text) => {
    for (const encoding of [charset, 'utf8']) {
      await importText(site, iconv.encode(`SET NAMES ${charset};${CREATE} CHARSET=utf8;${row(`'${text}'`)}`, encoding));
      expect(await titlesOf(site)).toEqual({ 1: text });
    }
  },
);

test('with Windows line ends, a serialized value keeps those that its length counts', async () => {
  const meta = [
    [1, 'a', 'a:1:{i:0;s:5:"é\r\nb";}'],
    [1, 'b', 'a:1:{i:0;s:4:"é\nb";}'],
  ];
  await importText(site, dumpOf({ meta }).replace(/\r?\n/g, '\r\n'));
  expect((await contentOf(site)).post_meta.map(({ value }) => decodeStored(value))).toEqual([['é\r\nb'], ['é\nb']]);
});

const OPENING = '-- phpMyAdmin SQL Dump\n/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;\n';
const CLOSING = '/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;\n';
const ROWS = `INSERT INTO wp_posts VALUES (1,${QUOTED});\n`;
const importParts = (parts) =>
  importPaths(site, [folderOf(Object.fromEntries(parts.map((part, index) => [`${index}.sql`, part])))]);

test.each([
  ['a file for each table, as phpMyAdmin writes it', [OPENING, `${CREATE};${ROWS}`]],
  ['its structure, its rows and its end', [`${OPENING}${CREATE};`, ROWS, CLOSING]],
])('a dump that is split into %s is read as one', async (_, parts) => {
  expect((await importParts(parts)).warnings).toEqual([]);
  expect(await titlesOf(site)).toEqual({ 1: TITLE });
});

test('a split dump without its last part is refused', () =>
  expect(importParts([`${OPENING}${CREATE};`, ROWS])).rejects.toThrow('cut short'));

test.each([
  ['an expression', row("REPLACE('a', 'a', 'b')"), /only MySQL can work out.*line 1/],
  ['a narrower character set than its tables', `SET NAMES latin1;${CREATE} CHARSET=utf8mb4;${ROWS}`, /as latin1/],
  ['an added column and no names', `INSERT INTO wp_posts VALUES (${FULL_ROW},'extra');`, /taken to come last/],
  ["Adminer's first line but not its last", `-- Adminer 4.8.1 MySQL dump\n${row(QUOTED)}`, /check that it is whole/],
  ["Adminer's first and last lines", `-- Adminer 4.8.1 MySQL dump\n${row(QUOTED)}-- 2024-05-01 10:00:00\n`, /^\[\]$/],
])('the report on a dump with %s says what may be lost', async (_, content, warning) => {
  expect(JSON.stringify((await importText(site, content)).warnings)).toMatch(warning);
});

test('serialized values stay readable through latin1 and NUL bytes', async () => {
  const meta = [
    [1, 'a', 'a:1:{i:0;s:4:"café";}'],
    [1, 'b', 'O:1:"A":1:{s:5:"\0*\0id";i:7;}'],
  ];
  await importText(site, Buffer.from(`SET NAMES latin1;\n${dumpOf({ meta })}`, 'latin1'));
  expect((await contentOf(site)).post_meta.map(({ value }) => decodeStored(value))).toEqual([['café'], { '␀*␀id': 7 }]);
});

test('an ID past 32 bits is kept, with a warning, and new IDs come after it', async () => {
  const { warnings } = await importText(site, dumpOf({ posts: [post(5_000_000_000)] }));
  expect(await titlesOf(site)).toEqual({ 5_000_000_000: 'Post 5000000000' });
  expect(warnings).toMatchObject([{ count: 1, what: expect.stringContaining('32 bits') }]);
  expect((await site.sql`select nextval('posts_id_seq') as id`)[0].id).toBeGreaterThan(5_000_000_000);
});

test('a large first import ends with every index, and its posts can be searched', async () => {
  const indexes = async () => [
    ...(await site.sql`select indexdef from pg_indexes where schemaname = 'public' order by 1`),
  ];
  const before = await indexes();
  await importText(site, dumpOf({ posts: Array.from({ length: 2100 }, (_, index) => post(index + 1)) }));
  expect(await indexes()).toEqual(before);
  expect(await (await findPosts(site.system(), { s: '2077' })).ids()).toEqual([2077]);
});

test('local IDs leave the source room, and fit 32 bits while they can', () => {
  expect([0, 99_999, 140_000, 900_000_001].map(firstLocalId)).toEqual([1e6, 1e6, 1e7, 1_523_741_824]);
});

test('a term that a category and a tag share is split, each keeping its posts', async () => {
  const more =
    insert('wp_terms', [{ term_id: 3, name: 'Sea', slug: 'sea' }]) +
    insert('wp_term_taxonomy', [
      { term_taxonomy_id: 7, term_id: 3, taxonomy: 'category' },
      { term_taxonomy_id: 8, term_id: 3, taxonomy: 'post_tag' },
    ]) +
    insert('wp_term_relationships', [
      { object_id: 1, term_taxonomy_id: 7 },
      { object_id: 2, term_taxonomy_id: 8 },
      { object_id: 2, term_taxonomy_id: 99 },
    ]);
  await importText(site, dumpOf({ posts: [post(1), post(2)], more }));
  const { terms, post_terms: links } = await contentOf(site);
  expect(await site.sql`select from post_terms where post_date = '2024-05-01 10:00:00'`).toHaveLength(2);
  expect(terms).toMatchObject([
    { id: 3, taxonomy: 'category', count: 1 },
    { termTaxonomyId: 8, taxonomy: 'post_tag', slug: 'sea' },
  ]);
  expect(links).toMatchObject([
    { postId: 1, termId: 3 },
    { postId: 2, termId: terms[1].id },
  ]);
});

describe('a dump of several sites', () => {
  const roles = (role) => `a:1:{s:${role.length}:"${role}";b:1;}`;
  const network =
    dumpOf({ options: { blogname: 'Main' } }) +
    dumpOf({
      prefix: 'wp_2_',
      home: 'https://quay.example/shop',
      posts: [post(7)],
      options: { wp_2_user_roles: 'a:0:{}' },
    }) +
    insert('wp_users', [
      { ID: 1, user_login: 'ann' },
      { ID: 2, user_login: 'bo' },
    ]) +
    insert('wp_usermeta', [
      { user_id: 1, meta_key: 'wp_capabilities', meta_value: roles('administrator') },
      { user_id: 2, meta_key: 'wp_2_capabilities', meta_value: roles('editor') },
    ]);

  test('lists them', async () => {
    await expect(importText(site, network)).rejects.toThrow(
      /2 sites.*\n.*--site wp_ +Main.*\n.*--site wp_2_ +https:\/\/quay.example\/shop +\(posts: 1\)/,
    );
  });

  test.each(['wp_2_', 'https://quay.example/shop/'])(
    "imports %s with the network's users, and only its own roles",
    async (choice) => {
      await importText(site, network, { site: choice });
      expect(await titlesOf(site)).toEqual({ 7: 'Post 7' });
      expect((await contentOf(site)).user_meta).toEqual([
        { ownerId: 2, key: 'wp_capabilities', value: roles('editor') },
      ]);
      expect(await optionsOf(site)).toHaveProperty('wp_user_roles');
    },
  );
});

test("a plugin's tables are not imported, but the files that they name count as possibly used", async () => {
  const more = insert('wp_slider_posts', [
    { id: 1, image: '{"src":"https:\\/\\/quay.example\\/wp-content\\/uploads\\/2024\\/05\\/pier.jpg"}' },
  ]);
  const { skipped } = await importText(
    site,
    dumpOf({ posts: [attachment(1)], meta: [[1, '_wp_attached_file', '2024/05/pier.jpg']], more }),
  );
  expect(skipped).toMatchObject([{ count: 1, examples: ['wp_slider_posts'] }]);
  const uses =
    await site.sql`select holder_name, field, certain, family from media_references where holder_kind = 'table'`;
  expect([...uses]).toEqual([
    { holderName: 'wp_slider_posts', field: 'image', certain: false, family: '2024/05/pier' },
  ]);
});
