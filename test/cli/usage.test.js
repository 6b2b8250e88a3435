import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { COMMANDS } from '#dist/cli/commands.js';
import { createProgram } from '#dist/cli/program.js';
import { EXAMPLE, folderWith, quadcube, ROOT, start } from '../support/command-line.js';

test('--version and --help answer on standard output', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  assert.equal((await quadcube(['--version'])).stdout, `${version}\n`);
  const help = await quadcube(['olap', '--help']);
  assert.equal(help.status, 0);
  assert.match(help.stdout, /Examples:\n {2}quadcube olap /);
});

test('the help ends quietly when its reader leaves', async () => {
  const { child, ended } = start(['spark', 'tune', '--help']);
  child.stdout.destroy();
  const { status, stderr } = await ended;
  assert.deepEqual([status, stderr], [0, '']);
});

test('the examples in the help use only flags that exist', () => {
  for (const [name, { examples }] of Object.entries(COMMANDS)) {
    const words = name.split(' ');
    const below = ({ commands }, word) => commands.find((command) => command.name() === word);
    const command = words.reduce(below, createProgram());
    for (const example of examples) {
      const { unknown } = command.parseOptions(example.split(' ').slice(words.length));
      assert.deepEqual(unknown, [], example);
    }
  }
});

describe('a mistake gets one line and an exit status', { concurrency: 2 }, () => {
  const ask = ['-e', 'ASK {}'];
  const cases = [
    [2, ['query', '--formt', 'csv'], /Unknown option '--formt'\. Did you mean --format\?/],
    [2, ['token', 'read', 'write'], /"read" is a right/],
    [2, ['query', EXAMPLE], /Give one query/],
    [2, ['query', '-', '-f', '-'], /only once/],
    [2, ['query', EXAMPLE, '--data', 'store', ...ask], /files or --data, not both/],
    [2, ['query', ...ask, '-o', 'out.docx'], /out\.docx tells no format/],
    [2, ['query', ...ask, '-o', 'out.csv.xz'], /only compression on offer is \.gz/],
    [2, ['query', ...ask, '--format', 'turtle'], /SELECT and ASK cannot be written as turtle/],
    [2, ['serve', '--port', '0', '--protect-reads'], /needs a token/],
    [2, ['load', EXAMPLE], /--data/],
    [2, ['generate', '--quads', 'many'], /--quads must be a whole number from 2000 up/],
    [1, ['query', 'missing.ttl', ...ask], /There is no file missing\.ttl\./],
    [1, ['query', ...ask, '-o', 'missing/out.csv'], /Cannot write missing\/out\.csv: no such/],
    [1, ['query', '-f', 'bad.rq'], /Syntax error in bad\.rq at line 2, column 3/],
    [1, ['query', 'bad.nt', ...ask], /Syntax error in bad\.nt at line 1/],
    [1, ['olap', 'bad.json', EXAMPLE], /Syntax error in bad\.json at line 1, column 12/],
    [1, ['olap', 'marge.json', 'never-read.ttl'], /Step 1.*Nearest: merge/],
    [1, ['olap', 'prefix.json', EXAMPLE], /Unknown prefix "xe:"/],
    [1, ['export', '--data', 'missing'], /There is no data folder missing\./],
  ];
  for (const [status, args, message] of cases) {
    test(args.join(' ').replace(ROOT, '.'), async (t) => {
      const cwd = folderWith(t, {
        'bad.rq': 'ASK {\n  ]',
        'bad.nt': '<urn:a> <urn:b> .\n',
        'bad.json': '{"steps": [}',
        'prefix.json': '{"steps": [{"operator": "reify", "predicate": "xe:hours"}]}',
        'marge.json': '{"steps": [{"operator": "marge"}]}',
      });
      const result = await quadcube(args, { cwd });
      assert.match(result.stderr, /^quadcube: .*\n$/);
      assert.match(result.stderr, message);
      assert.deepEqual([result.status, result.stdout], [status, '']);
    });
  }
});
