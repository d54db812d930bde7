import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { located } from '../../../native-shims/surroundings.js';
import { failingHead, sata } from '../../simulator/drives.js';
import { Machine } from '../../support/machine.js';
import { server } from '../../support/server.js';
import { DESKTOP, launch, open, PHONE } from './browser.js';

let browser;
beforeAll(async () => (browser = await launch()) && undefined);
afterAll(() => browser?.close());

async function written(machine, ...sources) {
  const path = machine.file('page.html');
  await machine.run('report --html', path, ...sources);
  return path;
}

async function opened(path, options) {
  const { page, troubles } = await open(browser, path, options);
  onTestFinished(() => page.close());
  return { page, troubles };
}

const unfold = (page, within = 'body') =>
  page.locator(`${within} details`).evaluateAll((all) => all.forEach((details) => (details.open = true)));

const overhang = (page) => page.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth);

async function seriousViolations(page) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate('axe.run()');
  expect(passes.map(({ id }) => id)).toContain('color-contrast');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

test.each([1, 8, 60])('the page of %i drives is quiet, accessible, and fits a phone', async (bays) => {
  const path = await written(await server(bays));
  expect(readFileSync(path).length).toBeLessThan(2_000_000);
  for (const options of [
    { ...DESKTOP, colorScheme: 'light' },
    { ...PHONE, colorScheme: 'dark' },
  ]) {
    const { page, troubles } = await opened(path, options);
    expect(await page.locator('article').count()).toBe(bays);
    expect(await overhang(page)).toBe(0);
    // Sixty drives' logs are the same logs sixty times, and would take axe minutes.
    await unfold(page, bays > 8 ? 'article:first-of-type' : 'body');
    expect(await seriousViolations(page)).toEqual([]);
    await unfold(page);
    expect([await overhang(page), troubles]).toEqual([0, []]);
  }
});

test('with scripts off, a bay leads to its drive, and a log unfolds', async () => {
  const { page } = await opened(await written(await server(8)), { ...DESKTOP, javaScriptEnabled: false });
  await page.locator('.bays').getByRole('link', { name: /^2 !!/ }).click();
  const drive = page.locator('article:target');
  expect(await drive.innerText()).toMatch(/slot 2[^]*Head 7 is over its limit[^]*Copy the data off/);
  const log = drive.locator('details', { hasText: 'Self-assessment' });
  expect(await log.getByRole('table').isVisible()).toBe(false);
  await log.locator('summary').click();
  expect(await log.getByRole('row', { name: /Reallocated/ }).innerText()).toMatch(/48\s*$/);
});

test('on paper it is dark on white, whatever the screen, and nothing is cut off', async () => {
  const a4 = { viewport: { width: 703, height: 1032 }, colorScheme: 'dark' };
  const { page } = await opened(await written(await server(8)), a4);
  await page.emulateMedia({ media: 'print' });
  const ink = await page.locator('h1').evaluate((heading) => globalThis.getComputedStyle(heading).color);
  expect(Math.max(...ink.match(/\d+/g))).toBeLessThan(64);
  expect(await overhang(page)).toBe(0);
});

test('markup in a model, serial, label, mount point or file name stays text', async () => {
  const [model, serial] = ['<img src=x onerror=alert(1)>', '"><script>a()//'];
  const [label, mount, enclosure] = ["</a><x-y a='", '/mnt/`</td>`<x-y>&amp;', '</style><x-y>'];
  const machine = new Machine({
    '/dev/sda': {
      drive: failingHead({ model, serial }),
      location: located({ slot: 1, enclosure }),
      usedBy: [{ kind: 'mount', name: mount, state: null }],
    },
    '/dev/sdb': sata(),
  });
  const config = machine.file('hddlog.json', JSON.stringify({ drives: [{ path: '/dev/sda', name: label }] }));
  const missing = `<x-y>${'long'.repeat(60)}`;
  const { page, troubles } = await opened(
    await written(machine, '--config', config, '--all', missing),
    PHONE,
  );
  await unfold(page);
  const text = await page.locator('body').innerText();
  for (const hostile of [model, serial, label, mount, enclosure, missing]) expect(text).toContain(hostile);
  expect(await page.locator('.bay').getAttribute('title')).toContain(`${label}: CRITICAL · ${serial}`);
  expect([await page.locator('img, script, x-y').count(), await overhang(page), troubles]).toEqual([
    0,
    0,
    [],
  ]);
  expect(await seriousViolations(page)).toEqual([]);
});
