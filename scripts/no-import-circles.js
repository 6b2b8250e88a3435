// An ESLint rule: no file may lead back to itself through its imports. Unlike the rules of
// eslint-plugin-import, it counts imports of types too, since a reader has to follow those as well.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** By file, with the time of its last change: an editor keeps ESLint running. */
const known = new Map();

function importsOf(file) {
  const changed = statSync(file).mtimeMs;
  if (known.get(file)?.changed !== changed) {
    const imports = ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .flatMap(({ fileName }) => ['.ts', '.tsx'].map((end) => fileName.replace(/\.js$/, end)))
      .map((name) => resolve(dirname(file), name))
      .filter(existsSync);
    known.set(file, { changed, imports });
  }
  return known.get(file).imports;
}

/** The shortest way from `start` back to it, if there is one. */
function circleThrough(start) {
  const ways = new Map([[start, [start]]]);
  for (const [file, way] of ways) {
    for (const next of importsOf(file)) {
      if (next === start) return [...way, start];
      if (!ways.has(next)) ways.set(next, [...way, next]);
    }
  }
}

export const noImportCircles = {
  create: (context) => ({
    Program(node) {
      const circle = circleThrough(context.filename)?.map((file) => relative(context.cwd, file));
      if (circle) context.report({ node, message: `Imports form a circle: ${circle.join(' > ')}` });
    },
  }),
};
