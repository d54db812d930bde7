// What the page says. test/rigs/page has what only a browser can tell.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { located } from '../../native-shims/surroundings.js';
import { chartsOf } from '../../src/output/html/charts.js';
import { blankReport } from '../../src/report/report.js';
import { REPORT_SECTIONS, SECTIONS } from '../../src/sections/registry.js';
import { farm, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { randomSas, randomSata } from '../simulator/random-drives.js';
import { Machine, unwrapped } from '../support/machine.js';
import { server } from '../support/server.js';

const pageOf = async (machine, line = '') => (await machine.run(`report --html - ${line}`)).stdout;
const all = (html, pattern) => [...html.matchAll(pattern)].map(([, inside]) => inside);
const textOf = (html) =>
  unwrapped(
    html.replace(/<[^>]*>/g, ' ').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  ).trim();
const partOf = (html, name) => html.split('<article').find((part) => part.includes(`<h3>${name}</h3>`));
const headRows = (html) => all(html, /<td class="platter">(.*?)(?=<tr|<\/table)/g).map(textOf);

describe('the overview', () => {
  test('puts the drives that need attention first, and a drive that has gone in its bay', async () => {
    const html = await pageOf(await server(60, { everyDays: 30 }));
    expect(all(html, /<h1>(.*?)</g)).toEqual(['4 of 60 drives need attention']);
    expect(all(html, /<h3>slot (\d+)</g).slice(0, 5)).toEqual(['17', '33', '8', '41', '0']);
    const bays = all(html, /<a class="bay [^>]*>([^]*?)<\/a>/g).map(textOf);
    expect([bays.length, bays[17], bays[33], bays[52]]).toEqual([
      60,
      '17 !! 37 °C',
      '33 !! gone',
      '52 asleep',
    ]);
  });

  test('maps each enclosure apart, with the gaps between its drives', async () => {
    const at = (serial, location) => ({ drive: sata({ serial }), location: located(location) });
    const html = await pageOf(
      new Machine({
        '/dev/sda': at('A', { slot: 3, enclosure: '1', controller: '0000:03:00.0' }),
        '/dev/sdb': at('B', { slot: 1, enclosure: '1', controller: '0000:03:00.0' }),
        '/dev/sdc': at('C', { slot: 1, enclosure: '1', controller: '0000:04:00.0' }),
        '/dev/sdd': at('D', { slot: 60_000, enclosure: '1', controller: '0000:04:00.0' }),
        '/dev/sde': at('E', {}),
      }),
    );
    expect(all(html, /<ol class="bays"[^>]*>([^]*?)<\/ol>/g).map(textOf)).toEqual([
      '1 36 °C 2 none 3 36 °C',
      '1 36 °C 60000 36 °C',
    ]);
    expect(html).toContain('No slot is known for 1 drive.');
  });

  test('has no map where no slot is known, and says what is simulated', async () => {
    const html = await pageOf(new Machine(), 'example:healthy example:sas');
    expect([html.includes('<h2>Bays'), html.includes('2 simulated drives: 2 OK.')]).toEqual([false, true]);
  });
});

describe("a drive's part", () => {
  test('has every log that was read, with what the terminal shows of it', async () => {
    const machine = new Machine({ '/dev/sda': sata({ farm: farm({ hours: 13_402 }) }) });
    const html = await pageOf(machine);
    expect(all(html, /<summary>(.*?)</g).sort()).toEqual(
      REPORT_SECTIONS.map((name) => SECTIONS[name].title).sort(),
    );
    const rows = (await machine.run('stats /dev/sda')).stdout
      .split('\n')
      .filter((line) => /^0\dh/.test(line));
    expect(rows.length).toBeGreaterThan(10);
    for (const row of rows) expect(textOf(html)).toContain(unwrapped(row));
  });

  test("pairs FARM's heads with the listed ones only if both logs have them all", async () => {
    const rowsWith = async (elements) =>
      headRows(await pageOf(new Machine({ '/dev/sda': sata({ elements, farm: farm() }) })));
    expect((await rowsWith(heads(8, { 6: 0x65 })))[5]).toMatch(/^6 over its limit !! 5 8 .*447 ohm$/);
    const apart = await rowsWith(heads(7));
    expect([apart.length, apart[5], apart[7 + 5]]).toEqual([
      15,
      '6 within limits',
      expect.stringMatching(/^5 within limits 8 /),
    ]);
  });

  test('charts the counts that changed, and the temperature against the configured limit', async () => {
    const machine = await server(1);
    const config = machine.file('hddlog.json', '{ "defaults": { "maxTemperature": 48 } }');
    const html = partOf(await pageOf(machine, `--config ${config}`), 'slot 0');
    expect(all(html, /role="img" aria-label="(.*?)"/g)).toEqual(
      expect.arrayContaining([
        'Reallocated sectors: 0 to 48',
        'Pending sectors: 0 to 3',
        'Temperature by day: 29 to 33 °C',
      ]),
    );
    expect(all(html, />limit (\d+) °C</g)).toEqual(['48', '48']);
  });

  test('years of hourly changes make a small chart that keeps its peak', () => {
    const time = (hour) => new Date(Date.UTC(2020, 0, 1, hour)).toISOString();
    const points = Array.from({ length: 40_000 }, (_, i) => ({
      time: time(i),
      value: i === 12_345 ? 1000 : i % 7,
    }));
    const trend = {
      since: time(0),
      until: time(40_000),
      counters: [{ label: 'x', points }],
      temperatures: [],
    };
    const [{ source }] = chartsOf({ ...blankReport('x'), summary: { temperature: null }, trend });
    const top = /<text x="[\d.]+" y="([\d.]+)"[^>]*>1,000</.exec(source)[1] - 3.5;
    expect([source.length < 12_000, source.includes(`,${top}L`)]).toEqual([true, true]);
  });

  test('a history that cannot be read costs only its charts', async () => {
    const machine = await server(1);
    const folder = join(machine.stateDirectory, 'history');
    for (const name of readdirSync(folder))
      writeFileSync(join(folder, name), '{"format":"hddlog-history","version":999}\n');
    expect(textOf(await pageOf(machine))).toMatch(/Head 7 is over its limit.*jsonl cannot be used/);
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('draws no nonsense, whatever the values: seed %i', async (seed) => {
    const html = await pageOf(new Machine({ '/dev/sda': randomSata(seed), '/dev/sdb': randomSas(seed) }));
    expect(html).toMatch(/<\/html>\s*$/);
    expect(html).not.toMatch(/NaN|Infinity|\[object|>(null|undefined|false)</);
  });
});

describe('the file', () => {
  test('is written without waking a drive, beside the JSON if that is wanted too', async () => {
    const machine = new Machine({ '/dev/sda': sata({ standby: true }), '/dev/sdb': sata({ serial: 'B' }) });
    const { exit, drives } = await machine.json('report', '--html', machine.file('page.html'));
    expect([exit, drives.length, machine.drives['/dev/sda'].woken]).toEqual([0, 2, false]);
    expect(readFileSync(machine.file('page.html'), 'utf8')).toContain('The drive is asleep');
    expect(existsSync(join(machine.stateDirectory, 'check.json'))).toBe(false);
  });

  test('is kept as it was if no source could be read', async () => {
    const machine = new Machine();
    const path = machine.file('page.html', 'last week');
    const { status, stderr } = await machine.run('report nowhere --html', path);
    expect([status, readFileSync(path, 'utf8')]).toEqual([1, 'last week']);
    expect(stderr).toMatch(/nowhere: [^]*No page was written/);
  });

  test('that cannot be written is named, with the reason', async () => {
    const machine = new Machine();
    expect(await machine.run('report example:healthy --html', machine.folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot be written: it exists and is not a regular file'),
    });
  });
});
