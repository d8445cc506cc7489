const SCHEMES = new Set(
  'http https ftp ftps mailto news irc irc6 ircs gopher nntp feed telnet mms rtsp sms svn tel fax xmpp webcal urn'.split(
    ' ',
  ),
);

/** Whether an address is relative, or has a scheme that runs nothing. */
export function isSafeAddress(address: string): boolean {
  // Browsers skip white space and control characters when they read a scheme, and `feed:` wraps another address.
  const scheme = /^([^/?#:]*):/.exec(address.replace(/[\0- ]/g, '').replace(/^(?:feed:)+/i, ''))?.[1];
  return scheme === undefined || SCHEMES.has(scheme.toLowerCase());
}

/** What is left of an address without its forbidden schemes: `javascript:go()` becomes `go()`. */
export function safeAddress(address: string): string {
  let rest = address;
  for (let removed = 0; !isSafeAddress(rest); removed++) {
    if (removed === 5) return '';
    rest = rest.slice(rest.indexOf(':') + 1);
  }
  return rest;
}

const PROPERTY_FAMILIES = `align aspect-ratio background border bottom box-shadow caption-side clear color column columns
  container-type cursor direction display filter flex float font gap grid height justify left letter-spacing line-height
  list-style margin max min object opacity overflow padding position right row-gap text top vertical-align white-space
  width writing-mode z-index`;
const PROPERTY = new RegExp(`^(?:--[\\w-]+|(?:${PROPERTY_FAMILIES.split(/\s+/).join('|')})(?:-[a-z-]+)?)$`, 'i');
const FUNCTION =
  /^(?:|var|calc|min|max|minmax|clamp|repeat|rgba?|hsla?|(?:repeating-)?(?:linear|radial|conic)-gradient)$/i;
const URL_CALL = /\burl\(([^()\\]*)\)/gi;

function isSafeDeclaration(declaration: string): boolean {
  const colon = declaration.indexOf(':');
  if (colon < 0 || !PROPERTY.test(declaration.slice(0, colon).trim())) return false;
  const value = declaration
    .slice(colon + 1)
    .replace(URL_CALL, (call, address: string) => (isSafeAddress(address.replace(/["']/g, '')) ? ' ' : call));
  const calls = [...value.matchAll(/(?<![\w-])([\w-]*)\(/g)];
  return !/[\\&{}=<>@]|\/\*/.test(value) && calls.every(([, name = '']) => FUNCTION.test(name));
}

/** A `style` attribute without the declarations that could run or hide code. */
export function safeStyle(style: string): string {
  const declarations = style.split(';').filter((declaration) => declaration.trim() !== '');
  const safe = declarations.filter(isSafeDeclaration);
  return safe.length === declarations.length ? style : safe.map((declaration) => declaration.trim()).join(';');
}
