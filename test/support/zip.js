import { crc32, deflateRawSync } from 'node:zlib';

/** Little-endian fields, each given as its size in bytes and its value. */
function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, Math.min(size, 6));
      return bytes;
    }),
  );
}

/** A ZIP archive of `files`, which are text or bytes by name. */
export function zipOf(files) {
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const how = fields([2, 20], [2, 0x800], [2, 8], [4, 0], [4, crc32(bytes)]);
    const sizes = fields([4, packed.length], [4, bytes.length], [2, name.length], [2, 0]);
    entries.push(Buffer.concat([Buffer.from('PK\x03\x04'), how, sizes, name, packed]));
    directory.push(Buffer.from('PK\x01\x02\x14\0'), how, sizes, fields([10, 0], [4, offset]), name);
    offset += entries.at(-1).length;
  }
  const [listing, count] = [Buffer.concat(directory), [2, entries.length]];
  const end = fields([4, 0], count, count, [4, listing.length], [4, offset], [2, 0]);
  return Buffer.concat([...entries, listing, Buffer.from('PK\x05\x06'), end]);
}
