import { expect, test } from 'vitest';
import { attributes, loggedError, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { read, show, unwrapped } from '../support/machine.js';
import { alerts, watching } from '../support/watching.js';

const BAD_SECTOR = { 187: 8, 197: 8, 198: 8 };
const oneBadSector = (raws, more) =>
  sata({
    attributes: attributes({ ...BAD_SECTOR, ...raws }),
    errors: { pages: 2, entries: [loggedError(13_400, 5000)] },
    ...more,
  });

const labelsIn = (text) => text.match(/(?<=^ {2})(CRITICAL|WARNING|note)(?= )/gm);
const adviceIn = (text) => text.match(/^ +-> /gm).length;

test.each(['check', 'report'])('%s shows one bad sector as one finding with its evidence', async (line) => {
  const { stdout } = await show(oneBadSector(), line);
  expect([labelsIn(stdout), adviceIn(stdout)]).toEqual([['WARNING'], 1]);
  expect(unwrapped(stdout)).toMatch(
    /Pending sectors: 8\. - Uncorrectable errors reported: 8\. - Sectors .* 8\. - The error log .* LBA 5000/,
  );
});

test('so does the page', async () => {
  const [list] = /<ul class="findings">.*?<\/ul>/s.exec(
    (await show(oneBadSector(), 'report --html -')).stdout,
  );
  expect([/<li>/g, /"related"/g, /"advice"/g].map((it) => list.match(it).length)).toEqual([1, 3, 1]);
});

test('JSON and the metrics keep each rule', async () => {
  const rules = ['pending', 'uncorrectable', 'uncorrectable', 'media-errors'];
  expect(alerts(await read(oneBadSector(), 'check'))).toEqual(rules.map((rule) => `warning ${rule}`));
  const { stdout } = await show(oneBadSector(), 'check --prometheus -');
  for (const rule of rules) expect(stdout).toContain(`rule="${rule}"`);
});

test('a failed head leads its bad sectors, and another cause stays apart', async () => {
  const { stdout } = await show(oneBadSector({ 10: 2 }, { elements: heads(20, { 7: 0x65 }) }), 'check');
  expect([labelsIn(stdout), adviceIn(stdout)]).toEqual([['CRITICAL', 'note'], 1]);
  expect(stdout).not.toContain('hddlog accept');
});

test('a mail leads with what changed, and has the severity and advice of the worst', async () => {
  const { machine, spec } = await watching(sata({ attributes: attributes({ 5: 600 }) }));
  await machine.run('check --changes');
  spec.attributes = attributes({ 5: 600, 187: 1 });
  machine.advance(1 / 24);
  const { stdout } = await machine.run('check --changes');
  expect([labelsIn(stdout), adviceIn(stdout)]).toEqual([['CRITICAL'], 1]);
  expect(unwrapped(stdout)).toMatch(
    /New, .* Uncorrectable errors reported: 1.* - Reallocated .* replace the drive/,
  );
  expect(stdout).not.toContain('Still standing');
});

test('the subject counts causes, and what cleared is told apart from what did not', async () => {
  const { machine, spec } = await watching(oneBadSector());
  const subject = async () => (await machine.run('check --changes')).stdout.split('\n')[0];
  expect(await subject()).toMatch(/New on \/dev\/sda: Pending sectors: 8\. \[/);
  spec.attributes = attributes({ 5: 8, 187: 8 });
  machine.advance(1);
  expect(await subject()).toMatch(/New on \/dev\/sda: Reallocated sectors: 8, .* And 1 more change\. \[/);
});

test('a reminder is led by the worst finding, and dated by it', async () => {
  const { machine, spec } = await watching(sata({ attributes: attributes({ 5: 600 }) }));
  const daily = async () => (machine.advance(1), (await machine.run('check --changes')).stdout);
  await daily();
  spec.attributes = attributes({ 5: 600, 187: 1 });
  await daily();
  expect(unwrapped(await daily())).toMatch(
    /standing on \/dev\/sda: Reallocated .* since 2026-03-02 .* - Uncorrectable .* If you keep it, `hddlog accept`/,
  );
});

test('a small rise costs two mails, and the second says that only the rise is over', async () => {
  const { machine, spec } = await watching(sata());
  spec.attributes = attributes({ 5: 8 });
  const mails = [];
  for (let day = 0; day < 16; day++) {
    machine.advance(1);
    mails.push(unwrapped((await machine.run('check --changes')).stdout));
  }
  expect(mails.filter(Boolean)).toEqual([
    expect.stringContaining('WARNING: New'),
    expect.stringMatching(/OK: Cleared .* Was: Reallocated sectors: 8, .* No further rise has been seen\./),
  ]);
});

test('a tripped attribute joins what it is about, and nothing else', async () => {
  const tripping = (id) =>
    sata({
      failing: true,
      attributes: attributes({ 197: 8 }).map((row) => (row[0] === id ? row.with(2, 1).with(3, 1) : row)),
    });
  const linesOf = async (id) =>
    (await show(tripping(id), 'check')).stdout
      .match(/^ {2}(?:[A-Z]+| +-) +\S+ \S+/gm)
      .map((it) => unwrapped(it).trim());
  expect(await linesOf(5)).toEqual(['CRITICAL The drive', '- Attribute 5', '- Pending sectors:']);
  expect(await linesOf(3)).toEqual(['CRITICAL The drive', '- Attribute 3', 'WARNING Pending sectors:']);
  expect(await linesOf(22)).toEqual([
    'CRITICAL The drive',
    '- Attribute 22',
    '- The helium',
    'WARNING Pending sectors:',
  ]);
});

test('a head that is only evidence still says how heads are counted', async () => {
  const { stdout } = await show(oneBadSector({ 5: 40 }, { elements: heads(20, { 7: 0x64 }) }), 'check');
  expect(unwrapped(stdout)).toContain('- Head 7 is at its limit. Heads count from 1.');
});

test('a warning on the cable does not head the mail of a drive that is dying', async () => {
  const { machine, spec } = await watching(sata({ attributes: attributes({ 5: 600 }) }));
  const subject = async () => (
    machine.advance(1),
    (await machine.run('check --changes')).stdout.split('\n')[0]
  );
  await subject();
  spec.attributes = attributes({ 5: 900, 188: 1 });
  expect([await subject(), await subject()]).toEqual([
    expect.stringContaining('Worse on /dev/sda: Reallocated'),
    expect.stringContaining('Still standing on /dev/sda: Reallocated'),
  ]);
});
