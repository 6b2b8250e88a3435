// Writes into openapi.yaml what follows from the code: each operator's schema, and the routes that
// every dataset has. The rest of that file is edited in place. It also writes cube.schema.json. Run
// it by `npm run openapi`.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { parseDocument } from 'yaml';
import { z } from 'zod';
import { ROUTES } from '#dist/http/routes.js';
import { definitionSchema } from '#dist/olap/definition/schema.js';
import { OPERATORS, jobOutline } from '#dist/olap/job.js';
import { tableSchema } from '#dist/olap/table/planning/request.js';

export const OPENAPI_FILE = fileURLToPath(new URL('../openapi.yaml', import.meta.url));
export const DEFINITION_FILE = fileURLToPath(new URL('../cube.schema.json', import.meta.url));

/** From express's `/jobs/:id` to `/jobs/{id}`. */
export const templateOf = (path) => path.replace(/[:*](\w+)/g, '{$1}');

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

const schemaRef = (name) => ({ $ref: `#/components/schemas/${name}` });

/** Left open to other keys, so that `allOf` can add a step's or a request's own. */
function jsonSchemaOf(parameters) {
  const schema = z.toJSONSchema(parameters, { io: 'input' });
  delete schema.$schema;
  delete schema.additionalProperties;
  return schema;
}

/** The step of the operator's job in examples/jobs, if it has one. */
function examplesOf(name) {
  const file = new URL(`../examples/jobs/${name}.json`, import.meta.url);
  if (!existsSync(file)) return {};
  const step = JSON.parse(readFileSync(file, 'utf8')).steps.find(
    ({ operator }) => operator === name,
  );
  delete step.operator;
  return { examples: [step] };
}

function operatorSchemas() {
  const names = Object.keys(OPERATORS);
  const { steps, ...others } = jsonSchemaOf(jobOutline).properties;
  others.table = { description: others.table?.description, ...schemaRef('TableRequest') };
  const named = (name) => ({ required: ['operator'], properties: { operator: { const: name } } });
  return {
    OperatorName: { type: 'string', enum: names },
    OperatorRequest: { type: 'object', properties: others, anyOf: names.map(schemaRef) },
    JobRequest: {
      type: 'object',
      required: ['steps'],
      properties: { ...others, steps: { ...steps, items: schemaRef('Step') } },
    },
    TableRequest: jsonSchemaOf(tableSchema),
    Step: { oneOf: names.map((name) => ({ allOf: [named(name), schemaRef(name)] })) },
    ...Object.fromEntries(
      Object.entries(OPERATORS).map(([name, { summary, parameters }]) => [
        name,
        { description: summary, ...jsonSchemaOf(parameters), ...examplesOf(name) },
      ]),
    ),
  };
}

/** A copy, since many tools refuse a path that is a reference and has a parameter of its own. */
function forAnyDataset(document, path) {
  const item = document.getIn(['paths', path]).clone();
  for (const { value } of item.items)
    value.set('operationId', `${value.get('operationId')}InDataset`);
  const parameters = [{ $ref: '#/components/parameters/name' }];
  item.items.unshift(document.createPair('parameters', parameters));
  return item;
}

export async function refreshed(text) {
  const document = parseDocument(text);
  const set = (path, value) =>
    document.setIn(path, document.createNode(value, { aliasDuplicateObjects: false }));
  document.setIn(['info', 'version'], version);
  for (const route of ROUTES.filter(({ perDataset }) => perDataset)) {
    const path = templateOf(route.path);
    document.setIn(['paths', `/datasets/{name}${path}`], forAnyDataset(document, path));
  }
  for (const [name, schema] of Object.entries(operatorSchemas()))
    set(['components', 'schemas', name], schema);
  const style = { ...(await resolveConfig(OPENAPI_FILE)), parser: 'yaml' };
  return format(document.toString({ lineWidth: 0 }), style);
}

/** In draft 7, which the editors know best. */
export async function definitionSchemaText() {
  const { $schema, ...schema } = z.toJSONSchema(definitionSchema, {
    io: 'input',
    target: 'draft-7',
  });
  const json = JSON.stringify({ $schema, title: 'The definition of a cube', ...schema });
  return format(json, { ...(await resolveConfig(DEFINITION_FILE)), parser: 'json' });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(OPENAPI_FILE, await refreshed(readFileSync(OPENAPI_FILE, 'utf8')));
  writeFileSync(DEFINITION_FILE, await definitionSchemaText());
}
