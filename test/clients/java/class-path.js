import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const POM = join(import.meta.dirname, 'pom.xml');
const LIST = join(import.meta.dirname, 'class-path.txt');

/** These programs end before the optimising compiler would pay. */
export const QUICK_JVM = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

/** The libraries of pom.xml, if they have been fetched. */
export function knownClassPath() {
  const isFresh = existsSync(LIST) && statSync(LIST).mtimeMs >= statSync(POM).mtimeMs;
  return isFresh ? readFileSync(LIST, 'utf8') : undefined;
}

export function fetchClassPath() {
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath';
  const env = { MAVEN_OPTS: QUICK_JVM.join(' '), ...process.env };
  const args = [
    '--quiet',
    '--batch-mode',
    '--file',
    POM,
    goal,
    `-Dmdep.outputFile=${LIST}`,
    '-Dmdep.regenerateFile',
  ];
  execFileSync('mvn', args, { env, stdio: 'inherit' });
  return knownClassPath();
}

if (process.argv[1] === import.meta.filename) fetchClassPath();
