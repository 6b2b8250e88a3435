import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { ROUTES } from '#dist/http/routes.js';
import {
  DEFINITION_FILE,
  definitionSchemaText,
  refreshed,
  templateOf,
} from '../../scripts/openapi.js';
import { OPERATIONS, api, assertFits, examplesOf, lookUp, text } from '../support/contract.js';
import { SALES } from '../support/sales.js';

test('openapi.yaml is what `npm run openapi` makes of it', async () => {
  assert.equal(text, await refreshed(text));
});

test('cube.schema.json is current too, and tells a right definition from wrong ones', async () => {
  const schema = readFileSync(DEFINITION_FILE, 'utf8');
  assert.equal(schema, await definitionSchemaText());
  const fits = new Ajv({ strict: false }).compile(JSON.parse(schema));
  assert.ok(fits(parse(SALES['cube.yaml'])));
  for (const word of ['facts', 'links', 'date', 'month', 'sum'])
    assert.ok(!fits(parse(SALES['cube.yaml'].replace(word, 'typo'))), word);
});

test('it has every route and method, and no other, and says which need no token', () => {
  const served = ROUTES.flatMap(({ path, perDataset, methods }) =>
    (perDataset ? [path, `/datasets/:name${path}`] : [path]).flatMap((path) =>
      Object.entries(methods).map(([method, [right]]) => [
        `${method} ${templateOf(path)}`,
        right === 'none',
      ]),
    ),
  );
  const described = OPERATIONS.map(({ title, definition }) => [
    title,
    definition.security?.length === 0,
  ]);
  assert.deepEqual(described.sort(), served.sort());
});

test('every reference in it leads somewhere, and every component is referred to', () => {
  const references = [...JSON.stringify(api).matchAll(/"\$ref":"(.*?)"/g)].map(([, to]) => to);
  assert.deepEqual(
    references.filter((reference) => !lookUp(reference)),
    [],
  );
  const components = ['parameters', 'requestBodies', 'responses', 'schemas'].flatMap((kind) =>
    Object.keys(api.components[kind]).map((name) => `#/components/${kind}/${name}`),
  );
  assert.deepEqual(
    components.filter((component) => !references.includes(component)),
    [],
  );
});

test('every example fits its schema', () => {
  let count = 0;
  const visit = (node, place) => {
    if (typeof node !== 'object' || node === null) return;
    const own = Array.isArray(node.examples) ? node.examples : undefined;
    for (const example of own ?? (node.schema ? examplesOf(node) : [])) {
      assertFits(own ? node : node.schema, example, place);
      count++;
    }
    for (const [key, inner] of Object.entries(node)) visit(inner, `${place}/${key}`);
  };
  visit(api, '#');
  assert.ok(count > 40);
});
