const IPTC_RESOURCE = Buffer.from('8BIM\x04\x04', 'latin1');
const MARKER = 0x1c;
const APPLICATION_RECORD = 2;

/** The values of each IPTC field, by number, from a JPEG's Photoshop block. A damaged one gives what it can. */
export function readIptc(block: Buffer | undefined): Map<number, Buffer[]> {
  const fields = new Map<number, Buffer[]>();
  const resource = block?.indexOf(IPTC_RESOURCE) ?? -1;
  if (!block || resource < 0) return fields;

  // After its type, a resource has a name that is padded to an even length, and four bytes of size.
  const nameAt = resource + IPTC_RESOURCE.length;
  let at = nameAt + (((block[nameAt] ?? 0) + 2) & ~1) + 4;
  while (at + 5 <= block.length && block[at] === MARKER) {
    const field = block.readUInt8(at + 2);
    const end = at + 5 + block.readUInt16BE(at + 3);
    if (block[at + 1] === APPLICATION_RECORD) {
      const value = block.subarray(at + 5, end);
      if (!fields.get(field)?.push(value)) fields.set(field, [value]);
    }
    at = end;
  }
  return fields;
}
