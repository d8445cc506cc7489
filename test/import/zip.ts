import { crc32, deflateRawSync } from 'node:zlib';

const numbers = (sizes, values) =>
  Buffer.concat(values.map((value, index) => Buffer.from(new Uint32Array([value]).buffer).subarray(0, sizes[index])));

/** A zip archive of these files. */
export function zipOf(files) {
  const [bodies, entries] = [[], []];
  for (const [text, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(text), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const about = numbers(
      [2, 2, 2, 4, 4, 4, 4, 2, 2],
      [20, 0, 8, 0, crc32(bytes), packed.length, bytes.length, name.length, 0],
    );
    const place = numbers([2, 2, 2, 4, 4], [0, 0, 0, 0, Buffer.concat(bodies).length]);
    entries.push(Buffer.concat([Buffer.from('PK\x01\x02\x14\0'), about, place, name]));
    bodies.push(Buffer.concat([Buffer.from('PK\x03\x04'), about, name, packed]));
  }
  const [body, directory] = [Buffer.concat(bodies), Buffer.concat(entries)];
  const end = numbers([4, 2, 2, 4, 4, 2], [0, entries.length, entries.length, directory.length, body.length, 0]);
  return Buffer.concat([body, directory, Buffer.from('PK\x05\x06'), end]);
}
