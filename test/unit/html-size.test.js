// The page of files with long paths, of a drive with FARM alone, and of very many drives.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { Machine } from '../support/machine.js';

const all = (html, pattern) => [...html.matchAll(pattern)].map(([, inside]) => inside);

const report = (serial, passed = true) => `smartctl 7.4 2023-08-01 r5530 [x86_64-linux] (local build)

=== START OF INFORMATION SECTION ===
Device Model:     MADEUP 4000
Serial Number:    ${serial}

=== START OF READ SMART DATA SECTION ===
SMART overall-health self-assessment test result: ${passed ? 'PASSED' : 'FAILED!'}
`;

function saved(machine, name, text) {
  const path = machine.file(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

test("a file's headline has its name and the model, and only the folders that tell it apart", async () => {
  const machine = new Machine();
  const names = ['long/way/down/only.txt', 'long/way/alpha/sda.txt', 'other/way/beta/sda.txt'];
  const paths = names.map((name, i) => saved(machine, name, report(`S${i}`)));
  const { stdout } = await machine.run('report --html -', ...paths, 'example:healthy');
  expect(all(stdout, /<h3>(.*?)<\/p>/g).slice(0, 3)).toEqual([
    'only.txt</h3><p>MADEUP 4000',
    'alpha/sda.txt</h3><p>MADEUP 4000',
    'beta/sda.txt</h3><p>MADEUP 4000',
  ]);
  expect(stdout).toContain(`Read from ${paths[0]}`);
});

test('a drive whose heads come from FARM is not said to lack them', async () => {
  const { stdout } = await new Machine().run('report --html - example:resold');
  expect(stdout).toContain('<b>Heads</b> counted from 0');
  expect(all(stdout, /Not kept by this drive: (.*?)\./g)).toEqual(['Statistics']);
});

test.each([
  { drives: 300, failing: 2, parts: 300, withLogs: 300 },
  { drives: 301, failing: 2, parts: 2, withLogs: 2 },
  { drives: 310, failing: 305, parts: 305, withLogs: 300 },
])(
  'of $drives drives, $failing failing, $parts have a part',
  async ({ drives, failing, parts, withLogs }) => {
    const machine = new Machine();
    for (let i = 0; i < drives; i++) saved(machine, `fleet/${i}.txt`, report(`S${i}`, i >= failing));
    const { stdout } = await machine.run('report --html -', machine.file('fleet'));
    const anchors = all(stdout, /<article [^>]*id="(.*?)"/g);
    expect([anchors.length, all(stdout, /<summary>(SMART)</g).length]).toEqual([parts, withLogs]);
    expect(all(stdout, /<td class="minor">(S\d+)/g)).toHaveLength(drives);
    expect(new Set(all(stdout, /href="#(drive.*?)"/g))).toEqual(new Set(anchors));
  },
);
