// Valid dumps and export files in many spellings, each with what it stands for.
import fc from 'fast-check';

export const tricky = fc.constantFrom(
  ...`' " \\ \` ; $$ ) ( , -- # /* /*! */ % _ ]]> ]] <![CDATA[ <!-- --> <item> </item> </title> < > & &amp;`.split(' '),
  ...['\r', '\n', '\r\n', '\t', '\0', '\x1A', ' ', 'é', '港', '😀', '\uFEFF', 'END', 'NULL'],
);
export const text = fc.string({ unit: fc.oneof(tricky, tricky, fc.constant('pad'.repeat(300))), maxLength: 12 });

/** A document is drawn as its content and a list of numbers, which `pick` spends on each choice of spelling. */
const spelled = (content, write) =>
  fc.tuple(content, fc.array(fc.nat(719), { minLength: 97, maxLength: 97 })).map(([value, choices]) => {
    let turn = 0;
    return write(value, (...options) => options[choices[turn++ % choices.length] % options.length]);
  });

const hex = (value) => Buffer.from(value).toString('hex');
const SQL_ESCAPES = { '\0': '0', '\n': 'n', '\r': 'r', '\t': 't', '\x1A': 'Z' };

function sqlString(value, pick, escapes) {
  const quote = pick("'", "'", '"');
  const spell = (character) => {
    if (character === quote) return escapes ? pick(quote + quote, `\\${quote}`) : quote + quote;
    if (!escapes) return character;
    if (character === '\\' || character === '\r') return `\\${SQL_ESCAPES[character] ?? character}`;
    return character in SQL_ESCAPES ? pick(character, `\\${SQL_ESCAPES[character]}`) : character;
  };
  return quote + [...value].map(spell).join('') + quote;
}

function sqlValue(value, pick, escapes) {
  if (value === null) return pick('NULL', 'null');
  if (typeof value === 'number') return pick(`${value}`, `'${value}'`, `(${value})`);
  const string = (part) => sqlString(part, pick, escapes);
  const [head = '', ...tail] = value;
  return pick(
    () => string(value),
    () => string(value),
    () => `${pick('_binary ', '_utf8mb4', 'BINARY ')}${string(value)}`,
    () => `${string(head)} ${string(tail.join(''))}`,
    () => `CONCAT(${string(head)}, ${string(tail.join(''))})`,
    () => (value ? `0x${hex(value)}` : "''"),
    () => `${pick('x', 'X', '_utf8mb4 x')}'${hex(value)}'`,
    () => `CONVERT(UNHEX('${hex(value)}') USING utf8mb4)`,
    () => `FROM_BASE64('${Buffer.from(value).toString('base64')}')`,
  )();
}

const BODY = "BEGIN IF 1 THEN INSERT INTO t VALUES (0, 'end;', CASE WHEN 1 THEN 2 END); END IF; END";

function writeDump(groups, pick) {
  const gap = () => pick(' ', ' ', '\n', '\t', " /* it's; */ ", " -- it's;\n", ' # "\n', ' '.repeat(200));
  const join = (...tokens) => tokens.map((token) => token + gap()).join('');
  const name = (bare) => pick(bare, `\`${bare}\``);
  const word = (capitals) => pick(capitals, capitals.toLowerCase());
  const column = (bare) => `${name(bare)} ${pick('longblob', "longblob COMMENT 'a, (b'", 'longblob DEFAULT NULL')}`;
  let escapes = true;
  let number = 0;
  let dump = pick('', '/*M!999999\\- enable the sandbox mode */\n', '/*!40101 SET NAMES utf8mb4 */;\n');
  dump += `CREATE TABLE ${name('t')} (n int, ${column('a')},${gap()}${column('b')}, KEY (n, a(9))) ENGINE=MyISAM;\n`;
  for (const rows of groups) {
    dump += pick(
      () => '',
      () => '/*!40000 ALTER TABLE `t` DISABLE KEYS */;\n',
      () => `SET @note = ${sqlString("; INSERT INTO t VALUES ('", pick, escapes)};\n`,
      () => `DELIMITER $$\nCREATE PROCEDURE p${number}() ${BODY}$$\nDELIMITER ;\n`,
      () => {
        escapes = !escapes;
        return `SET sql_mode = '${escapes ? '' : 'NO_BACKSLASH_ESCAPES'}';\n`;
      },
    )();
    const tuples = rows.map((row) => `(${++number},${row.map((cell) => join(sqlValue(cell, pick, escapes)))})`);
    const verb = pick('INSERT INTO', 'INSERT IGNORE INTO', 'REPLACE INTO', 'INSERT LOW_PRIORITY');
    const list = pick('', `(${['n', 'A', 'b'].map(name).join(', ')})`);
    const end = verb === 'INSERT INTO' ? pick('', 'ON DUPLICATE KEY UPDATE a = VALUES(a)') : '';
    dump += `${join(word(verb), name('t'), list, word(pick('VALUES', 'VALUE')), tuples.join(`,${gap()}`), end)};\n`;
  }
  return { text: dump, rows: groups.flat().map((row) => row.map((cell) => (cell === null ? null : String(cell)))) };
}

const cell = fc.oneof(text, text, fc.constant(null), fc.integer());
const some = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 4 });

/** `rows` are the values of the columns a and b of the table t. */
export const dumps = spelled(some(some(fc.tuple(cell, cell))), writeDump);

const NAMED = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;', "'": '&apos;' };

function xmlEscaped(value, pick) {
  const spell = (character) => {
    const code = character.codePointAt(0);
    const numeric = pick(`&#${code};`, `&#x${code.toString(16)};`);
    // Bare white space is layout beside CDATA and in an attribute.
    if (code <= 32) return numeric;
    return character in NAMED ? pick(NAMED[character], numeric) : pick(character, character, numeric);
  };
  return value.replace(/[^a-z]/gu, spell);
}

function xmlContent(value, pick) {
  const cdata = (part) =>
    `<![CDATA[${part.replaceAll(']]>', ']]]]><![CDATA[>').replaceAll('\r', ']]>&#13;<![CDATA[')}]]>`;
  const spell = (part) => (pick(true, false) ? cdata(part) : xmlEscaped(part, pick));
  const characters = [...value];
  const cut = pick(0, 1, 2, characters.length >> 1);
  return spell(characters.slice(0, cut).join('')) + spell(characters.slice(cut).join(''));
}

function writeExportFile(items, pick) {
  const prefix = pick('wp', 'wp', 'ns1');
  const gap = () => pick('', '\n', '\n\t\t', '<!-- <item> -->', '<other a=">"><title2>x</title2></other>', '<other/>');
  const tagOf = (name) => name.replace(/^wp:/, `${prefix}:`);
  function field([name, value]) {
    const start = `<${tagOf(name)}${pick('', '', ' ', ' a="b/>"', "\n\ta='b'")}`;
    if (value === '' && pick(true, false)) return `${start}/>${gap()}`;
    return `${start}>${xmlContent(value, pick)}</${tagOf(name)}${pick('', '', ' ')}>${gap()}`;
  }
  function record({ name, fields, children }) {
    if (name === 'category')
      return `<category domain='${xmlEscaped(fields.domain, pick)}' nicename = "${xmlEscaped(fields.nicename, pick)}">${xmlContent(fields.name, pick)}</category>`;
    const parts = [Object.entries(fields).map(field).join(''), children.map(record).join(gap())];
    return `<${tagOf(name)}>${gap()}${pick(parts, parts.toReversed()).join('')}</${tagOf(name)}>${gap()}`;
  }
  const prolog = pick('', '<?xml version="1.0" encoding="UTF-8" ?>\n', '<?xml version="1.0"?>\n<!-- <rss> -->\n');
  const namespaces = `xmlns:${prefix}="http://wordpress.org/export/1.2/" xmlns:content="http://purl.org/rss/1.0/modules/content/"`;
  const file = `${prolog}<rss version="2.0" ${namespaces}><channel>${gap()}${items.map(record).join('')}</channel></rss>\n`;
  return { text: pick(file, file.replaceAll('\n', '\r\n')), items };
}

const xmlText = text.map((value) => value.replaceAll('\0', '').replaceAll('\x1A', ''));
const recordOf = (name, fields, ...children) =>
  fc.record(
    {
      name: fc.constant(name),
      fields: fc.record(Object.fromEntries(fields.split(' ').map((field) => [field, xmlText])), {
        noNullPrototype: true,
      }),
      children: children.length > 0 ? fc.array(fc.oneof(...children), { maxLength: 3 }) : fc.constant([]),
    },
    { noNullPrototype: true },
  );
const metaOf = (name) => recordOf(name, 'wp:meta_key wp:meta_value');
const items = recordOf(
  'item',
  'title content:encoded wp:post_name',
  metaOf('wp:postmeta'),
  recordOf('category', 'domain nicename name'),
  recordOf('wp:comment', 'wp:comment_content', metaOf('wp:commentmeta')),
);

export const exportFiles = spelled(some(items), writeExportFile);
