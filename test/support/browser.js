/** The console in a real Chromium, which has nothing to reach but the test's own server. */
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find(existsSync);

export const skip = !executablePath && `needs a browser on PATH: ${NAMES.join(', ')}`;

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}

/** A window for each browser. A new one costs over a second of CPU, and a tab a tenth of that. */
const windows = new WeakMap();

async function newWindow(browser, locale) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write'],
    // A spinner would be drawn in software for as long as anything is waited for.
    reducedMotion: 'reduce',
    locale,
  });
  // It only ends a test that would hang, so it must be ample on a busy machine too.
  context.setDefaultTimeout(Number(process.env.QUADCUBE_TEST_PATIENCE_MS ?? 120_000));
  // A window closes with its last tab.
  await context.newPage();
  return context;
}

/**
 * A new tab. It shares no storage with those of other tests, since each has a server of its own.
 * The test fails if the page throws, breaks its security policy, or asks another origin.
 */
export async function openPage(t, browser, url, { viewport, locale } = {}) {
  if (!windows.has(browser)) windows.set(browser, newWindow(browser));
  const context = await (locale ? newWindow(browser, locale) : windows.get(browser));
  const page = await context.newPage();
  if (viewport) await page.setViewportSize(viewport);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => {
    const isRefusal = message.text().startsWith('Failed to load resource');
    if (message.type() === 'error' && !isRefusal) faults.push(message.text());
  });
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  t.after(async () => {
    await (locale ? context : page).close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return Object.assign(page, {
    button: (name) => page.getByRole('button', { name, exact: true }),
    link: (name) => page.getByRole('link', { name, exact: true }),
    group: (name) => page.getByRole('group', { name, exact: true }),
    sees: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    clipboard: () => page.evaluate('navigator.clipboard.readText()'),
    passesAxe: () => passesAxe(page),
    async write(query) {
      await page.getByRole('textbox', { name: 'SPARQL' }).click();
      await page.keyboard.press('ControlOrMeta+A');
      // Typing over coloured text makes Chromium try to keep the colour, which the policy blocks.
      await page.keyboard.press('Delete');
      await page.keyboard.insertText(query);
    },
    async run(query) {
      await page.write(query);
      await page.keyboard.press('ControlOrMeta+Enter');
    },
  });
}

/** What is in sight now, in the light theme. The dark one differs only in its colours. */
async function passesAxe(page) {
  // Evaluated rather than added as a script, which the page's security policy would refuse.
  if (!(await page.evaluate('"axe" in window')))
    await page.evaluate(
      readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'),
    );
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const options = { resultTypes: ['violations'], preload: false };
    if (colorScheme === 'dark') options.runOnly = ['color-contrast', 'link-in-text-block'];
    // Only a small part is sent back, since the rest is large.
    const violations = await page.evaluate(
      `axe.run(${JSON.stringify(options)}).then(({ violations }) => violations)`,
    );
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${colorScheme}, ${id}: ${html} ${failureSummary}`),
    );
    assert.deepEqual(found, []);
  }
}
