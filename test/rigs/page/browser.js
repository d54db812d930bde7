// Headless Chromium, on pages that hddlog has written to disk.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

export const findChromium = () =>
  ['chromium', 'chromium-browser']
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

/** Playwright's own flags already turn off the browser's background traffic. */
export function launch() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('chromium is not on PATH.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

export const DESKTOP = { viewport: { width: 1280, height: 900 } };
export const PHONE = { viewport: { width: 380, height: 800 } };

/** `troubles` collects whatever the page logs, throws or asks for. */
export async function open(browser, path, options) {
  const url = pathToFileURL(path).href;
  const page = await browser.newPage({ offline: true, ...options });
  const troubles = [];
  page.on('console', (message) => troubles.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => troubles.push(`error: ${error.message}`));
  page.on('request', (request) => request.url() !== url && troubles.push(`request: ${request.url()}`));
  await page.goto(url);
  return { page, troubles };
}
