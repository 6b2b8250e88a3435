import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { RDF_FORMATS } from '#dist/formats/formats.js';
import { listDocuments } from '#dist/formats/read/open-documents.js';
import { readText } from '#dist/formats/read/text/read-text.js';
import { readRdf, sortedLines } from '../../support/read-rdf.js';
import { writeQuads } from '../../support/write-rdf.js';

const folder = mkdtempSync(join(tmpdir(), 'quadcube-files-'));
after(() => rmSync(folder, { recursive: true }));

function save(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

const QUADS = [
  ['<http://e.org/s>', '<http://e.org/p>', '"café 😀"@fr'],
  ['<http://e.org/s>', '<http://e.org/q>', '<http://e.org/é>'],
  ['<http://e.org/t>', '<http://e.org/p>', '"two\\nlines"'],
];
const LINE = '<a:s> <a:p> <a:o> .\n';

const utf16 = (text) => Buffer.from(text, 'utf16le');

const FORMS = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'in UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'in UTF-16 without a mark': utf16,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'without a final newline': (text) => text.trimEnd(),
  'between blank lines': (text) => `\n \t\n${text}\n\n`,
  'in gzip': (text) => gzipSync(text),
  'in gzip, twice': (text) => gzipSync(gzipSync(text)),
  'in gzip, of two members': (text) =>
    Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
  'in UTF-16 in gzip': (text) => gzipSync(utf16(`\ufeff${text}`)),
};

for (const [form, change] of Object.entries(FORMS)) {
  test(`every syntax is read ${form}, under any name`, async () => {
    for (const [format, { extensions }] of Object.entries(RDF_FORMATS)) {
      const content = Buffer.from(
        change(writeQuads(format, QUADS, { prefixes: { e: 'http://e.org/' } })),
      );
      const files = [`my data.${extensions[0].toUpperCase()}`, 'data', 'data.owl'].map((name) =>
        save(name, content),
      );
      const bytewise = (async function* () {
        for (const byte of content) yield Uint8Array.of(byte);
      })();
      for (const source of [...files, { content: bytewise }]) {
        const { quads } = await readRdf(source, { chunkSize: 7 });
        assert.deepEqual(sortedLines(quads), sortedLines(QUADS), `${format} as ${source}`);
      }
    }
  });

  test(`a query file is read ${form}`, async () => {
    const text = await readText(save('query.rq', change('ASK { ?s ?p "é😀" }\n')));
    assert.equal(text.trim(), 'ASK { ?s ?p "é😀" }');
    assert.notEqual(text[0], '\ufeff');
  });
}

test('XML is read in the encoding it declares, unless it is a string already', async () => {
  const xml = (encoding, text) =>
    writeQuads('rdfxml', [['<a:s>', '<a:p>', `"${text}"`]]).replace('UTF-8', encoding);
  const object = async (content) => (await readRdf({ content })).quads[0][2];
  assert.equal(await object(Buffer.from(xml('ISO-8859-1', 'é'), 'latin1')), '"é"');
  assert.equal(await object(Buffer.from(xml('windows-1252', '\x80\x93'), 'latin1')), '"€“"');
  assert.equal(await object(Buffer.from(xml('Shift_JIS', '\x82\xa0'), 'latin1')), '"あ"');
  assert.equal(await object(Buffer.from(xml('utf-16', 'é'))), '"é"');
  assert.equal(await object(xml('ISO-8859-1', 'é')), '"é"');
  await assert.rejects(object(Buffer.from(xml('EBCDIC', 'e'))), /encoding EBCDIC/);
});

test('what cannot be read is named for what it is', async () => {
  const files = [
    ['\n<!DOCTYPE html>\n<html><body>404</body></html>', /is an HTML page/],
    ['<html>\r\n<head><title>502</title></head>', /is an HTML page/],
    ['version https://git-lfs.github.com/spec/v1\n', /Git LFS pointer/],
    ['BZh91AY&SY', /bzip2/],
    ['\xfd7zXZ\0\0', /xz/],
    ['\x28\xb5\x2f\xfd', /Zstandard/],
    ['PK\x03\x04', /damaged or cut short: ZIP/],
    ['\xff\xfe\0\0<\0\0\0', /UTF-32/],
    [gzipSync(`${'data.nt'.padEnd(257, '\0')}ustar\0`), /tar archive/],
    [gzipSync(LINE).subarray(0, -6), /damaged or cut short/],
    [`${LINE}<a:s> <a:p> "caf\xe9" .`, /at line 2, column 17: .*Latin-1/],
    [`${LINE}# \xc3`, /at line 2, column 3: .*not valid UTF-8/],
  ];
  for (const [content, message] of files) {
    await assert.rejects(readRdf(save('bad.ttl', Buffer.from(content, 'latin1'))), {
      name: 'QuadcubeError',
      message,
    });
  }
  await assert.rejects(
    readText(Buffer.from('ASK {\n"é" }', 'latin1'), 'the query'),
    /in the query at line 2, column 2: .*Latin-1/,
  );
});

test('an empty file holds no quads', async () => {
  for (const name of ['empty', 'empty.nt', 'empty.ttl'])
    assert.deepEqual((await readRdf(save(name, ''))).quads, []);
});

test('a folder gives its RDF files at any depth, and nothing else', async () => {
  const wanted = {
    'a.NT': LINE,
    'b/c.ttl.gz': gzipSync(LINE),
    'b/part-0': LINE,
    'd.json': '{"@id":"a:s"}',
  };
  const others = {
    LICENSE: 'MIT',
    '.git/x.nt': LINE,
    '._a.NT': '\0',
    'job.json': '{"steps":[]}',
    'catalog.xml': '<catalog xmlns="urn:c"/>',
    'q.rq': 'ASK {}',
    'all.zip': 'PK\x03\x04',
  };
  for (const [name, content] of Object.entries({ ...wanted, ...others }))
    save(`tree/${name}`, content);
  const tree = join(folder, 'tree');
  symlinkSync(tree, join(tree, 'b/loop'));
  const names = (await listDocuments([tree])).map(({ name }) => relative(tree, name));
  assert.deepEqual(names, Object.keys(wanted));
  await assert.rejects(listDocuments([dirname(save('none/notes.md', ''))]), /no RDF files/);
});

test('a missing file is one plain sentence', async () => {
  const expected = { code: 'not-found', message: 'There is no file absent.ttl.' };
  await assert.rejects(listDocuments(['absent.ttl']), expected);
  await assert.rejects(readText('absent.ttl'), expected);
  await assert.rejects(readText(folder), /is a folder/);
});

test('the base is the option, or else the file', async () => {
  const path = save('with space.ttl', '<#s> <a:p> <a:o> .');
  assert.equal((await readRdf(path)).quads[0][0], `<${pathToFileURL(path)}#s>`);
  assert.equal((await readRdf(path, { base: 'http://e.org/x' })).quads[0][0], '<http://e.org/x#s>');
});

test('a dash is standard input', () => {
  const support = new URL('../../support/read-rdf.js', import.meta.url);
  const script = `import { readRdf } from '${support}'; console.log((await readRdf('-')).quads.join())`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    input: gzipSync(LINE),
  });
  assert.equal(output.toString(), '<a:s>,<a:p>,<a:o>\n');
});

test('chunks of a line format hold whole lines, and progress ends at the size', async () => {
  const text = `${LINE.trim()}\r\n#${'long'.repeat(40)}\r#\n`.repeat(400);
  const [file] = await listDocuments([save('lines.nt', text)]);
  for (const size of [20, 21, 4096]) {
    const document = await file.open();
    const chunks = [];
    for await (const chunk of document.chunks(size)) chunks.push(Buffer.from(chunk).toString());
    assert.equal(chunks.join(''), text);
    assert.ok(chunks.length > 10 && chunks.every((chunk) => /^[^\n].*[\r\n]$/s.test(chunk)));
    assert.equal(document.bytesRead, file.size);
  }
});

test('a surrogate pair may lie across two strings', async () => {
  const content = (async function* () {
    yield* '<a:s> <a:p> "😀" .'.split('');
  })();
  assert.equal((await readRdf({ content })).quads[0][2], '"😀"');
});

test('stopping early closes the source, and its failure is passed on', async () => {
  for (const piece of [Buffer.from(LINE.repeat(100)), gzipSync(LINE.repeat(100))]) {
    let close;
    const closed = new Promise((resolve) => (close = resolve));
    async function* endless() {
      try {
        for (;;) yield piece;
      } finally {
        close();
      }
    }
    const [file] = await listDocuments([{ content: endless() }]);
    for await (const chunk of (await file.open()).chunks(100)) if (chunk.length > 0) break;
    await closed;

    async function* failing() {
      yield* Array(2000).fill(piece);
      throw new Error('connection lost');
    }
    await assert.rejects(readRdf({ content: failing() }), { message: 'connection lost' });
  }
});

test('a syntax error is reported while the sender stalls', async () => {
  const stalling = (async function* () {
    yield gzipSync(`oops\n${LINE.repeat(20_000)}`, { level: 0 });
    await new Promise(() => {});
  })();
  await assert.rejects(readRdf({ format: 'ntriples', content: stalling }), /line 1, column 1/);
});
