// The README's picture. Pixels differ between machines, so they are never compared: only `npm run generate` writes it.
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { server } from '../../support/server.js';
import { ROOT, workshop } from '../packages.js';
import { launch, open } from './browser.js';

vi.mock('node:os', async (original) => ({ ...(await original()), hostname: () => 'simulated drives' }));

const FOLDER = process.env.npm_lifecycle_event === 'generate' ? join(ROOT, 'docs') : workshop('page');

test("the README's picture is of a real page, and says that its drives are simulated", async () => {
  const machine = await server(60, { everyDays: 1 });
  await machine.run('report --html', machine.file('page.html'));
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { page } = await open(browser, machine.file('page.html'), { viewport: { width: 1200, height: 600 } });
  // So that one picture has both the overview and a drive.
  await page.addStyleTag({
    content: 'section:has(.all), article ~ article, body > footer { display: none }',
  });
  expect(await page.locator('#top').innerText()).toMatch(/simulated drives[^]*4 of 60 drives need attention/);
  await page.screenshot({ path: join(FOLDER, 'overview.png'), fullPage: true });
});
