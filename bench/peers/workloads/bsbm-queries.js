/** One query mix of BSBM, with the constants that its own driver chooses from its default seed. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { drive, templatesOf } from '../../harness/bsbm.js';

const NO_ROWS = '<sparql xmlns="http://www.w3.org/2005/sparql-results#"><results/></sparql>';
const USE_CASES = { explore: 'explore', bi: 'businessIntelligence' };

async function sentByDriver(products, useCase) {
  const texts = [];
  const server = createServer((request, response) => {
    texts.push(new URL(request.url, 'http://localhost').searchParams.get('query'));
    response.end(NO_ROWS);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  try {
    await drive(`http://127.0.0.1:${server.address().port}/`, { products, useCase, mixes: 1 });
  } finally {
    server.close().closeAllConnections();
  }
  return texts;
}

/** A template that occurs several times gives `q5a`, `q5b` and so on. */
export async function bsbmQueries(products, mix) {
  const templates = templatesOf(mix);
  const uses = (template, end) => templates.slice(0, end).filter((t) => t === template).length;
  const texts = await sentByDriver(products, USE_CASES[mix]);
  return templates.map((template, at) => ({
    name: `q${template}${uses(template) > 1 ? String.fromCharCode(97 + uses(template, at)) : ''}`,
    text: texts[at],
  }));
}
