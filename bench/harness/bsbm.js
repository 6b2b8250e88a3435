/** The Berlin SPARQL Benchmark's own generator and test driver, which need Java. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { launch, succeeded } from './child.js';
import { cached, outsideFolder } from './data.js';

/** The products that make 10.1 million triples. */
export const PRODUCTS = 28_480;

/** The tools read and write in their working folder, so they get one with links to their inputs. */
function runTool(name, products, args) {
  const [tools, cwd] = [outsideFolder('bsbm'), cached(`bsbm-${products}`)];
  fs.mkdirSync(cwd, { recursive: true });
  for (const input of ['queries', 'usecases', 'titlewords.txt', 'givennames.txt', 'log4j.xml'])
    if (!fs.existsSync(join(cwd, input))) fs.symlinkSync(join(tools, input), join(cwd, input));
  return succeeded(
    launch('java', ['-cp', join(tools, 'lib/*'), name, ...args.map(String)], { cwd }),
  );
}

export async function bsbmFile(products) {
  const path = cached(`bsbm-${products}.nt`);
  if (fs.existsSync(path)) return path;
  await runTool('benchmark.generator.Generator', products, ['-fc', '-pc', products, '-s', 'nt']);
  fs.renameSync(cached(`bsbm-${products}/dataset.nt`), path);
  return path;
}

/** Has the driver send query mixes to an endpoint. Resolves to the mixes an hour that it reports. */
export async function drive(url, { products, useCase, mixes, warmUp = 0, clients, seed }) {
  const said = await runTool('benchmark.testdriver.TestDriver', products, [
    ...['-ucf', `usecases/${useCase}/sparql.txt`, '-runs', mixes, '-w', warmUp],
    ...(clients ? ['-mt', clients] : []),
    ...(seed ? ['-seed', seed] : []),
    url,
  ]);
  return Number(/^QMpH:\s+([\d.]+)/m.exec(said)[1]);
}

/** The numbers of a mix's query templates, in the order that the driver sends them. */
export const templatesOf = (mix) =>
  fs
    .readFileSync(join(outsideFolder('bsbm'), 'queries', mix, 'querymix.txt'), 'utf8')
    .trim()
    .split(/\s+/);
