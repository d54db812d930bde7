// smartctl's reports of real drives. The expected values are those that their publishers' files print.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Machine } from '../support/machine.js';
import { RESAVED_REPORT } from '../support/resaved.js';
import { describeWithSamples, sample, sampleText } from '../support/samples.js';

const having = (...items) => expect.arrayContaining(items.map((item) => expect.objectContaining(item)));
const headStatusChanges = (value) => ({ statistics: having({ key: 'elementStatusChanges', value }) });

const EXPECTED = {
  'decoded-smartctl': {
    'samsung-hd103sj.txt': {
      phy: { counters: { length: 34 } },
      sct: { formatVersion: 2 },
      errors: { count: 1882, entries: { length: 8 } },
    },
    'hgst-huh728060ale604.txt': {
      phy: { counters: having({ id: 9, value: 65_535, saturated: true }) },
      sct: { stateCode: 4 },
    },
    'hgst-huh721010ale600.txt': {
      logs: { logs: having({ address: 0xa6, gplPages: 1 }, { address: 0x21, gplPages: 1 }) },
    },
    'hgst-hus722t2tala600.txt': { phy: { counters: having({ id: 0, vendor: true, bits: 32 }) } },
    'wdc-wd5000aads.txt': {
      sct: { stateCode: 8, temperature: { lifetimeMin: null } },
      phy: { counters: having({ vendor: true, value: 1_695_134 }) },
      errors: { count: 11_333 },
    },
    'wdc-wuh721414ale604.txt': { stats: headStatusChanges(259), smart: { passed: true } },
    'seagate-st14000vn0008.txt': { stats: headStatusChanges(18), phy: { counters: { 0: { id: 0xa } } } },
    'seagate-st10000vn0004.txt': {
      verdict: 'critical',
      smart: { passed: false },
      errors: { count: 12_365, entries: having({ lba: 16_650_992_608 }) },
    },
    'seagate-st8000as0002.txt': {
      selftests: { entries: having({ type: 'extended', resultCode: 2, powerOnHours: 24_367 }) },
    },
    'toshiba-mg05aca800e.txt': {
      errors: { count: 122 },
      selftests: { entries: having({ description: 'read failure', lba: 96_639_944 }) },
      defects: { entries: { 0: { lba: 96_639_944, powerOnHours: null } } },
    },
  },
  'decoded-farm': {
    'sata-v1.9.txt': {
      farm: {
        version: '1.9',
        model: null,
        firmware: 'TN05',
        powerOnHours: 49_532,
        spindleHours: null,
        heads: { length: 7 },
      },
    },
    'sas-v4.19.txt': {
      farm: {
        model: 'ST6000NM005B',
        powerOnHours: 14_454,
        errors: { reallocated: 666, unrecoverableReads: 69 },
        environment: { temperature: 43.9, millivolts12: 11_960 },
        heads: { length: 6, 1: { reallocated: 666, unrecoverableUnique: 69 } },
      },
    },
  },
  'decoded-json': {
    'smart-scsi.json': {
      defects: { grown: 56 },
      smart: { powerOnHours: 43_549 },
      temps: { current: 34, limit: 68 },
    },
    'smart-scsi2.json': { verdict: 'ok' },
    'smart-megaraid0.json': { verdict: 'ok', smart: { basis: 'thresholds' } },
    'smart-raid.json': { verdict: 'unknown', message: expect.stringContaining("RAID controller's volume") },
    'smart-fail.json': { verdict: 'unknown', message: expect.stringContaining('Open failed, Error=5') },
    'smart-fail2.json': {
      verdict: 'critical',
      smart: { passed: false, attributes: having({ id: 5, reading: 1975 }, { id: 197, reading: 8 }) },
    },
    'smart-ata2.json': { identity: { solidState: true }, smart: { passed: true } },
    'smart-nvme.json': { verdict: 'unknown', message: expect.stringContaining('NVMe') },
  },
};

/** How many rows of each table a text has, counted by their columns, which the reader does not go by. */
const rowsPrinted = (text) => {
  const count = (pattern) => text.match(pattern)?.length ?? 0;
  return [
    /^[ \d]{3} \w.{23}[-P][-O]/gm,
    /occurred at disk/g,
    /^#/gm,
    /^.{3,4} {2}0x\w{3} {2}\d/gm,
    /^0x\w{4} {2}\d /gm,
  ].map(count);
};
const rowsRead = ({ smart, errors, selftests, stats, phy }) =>
  [smart.attributes, errors.entries, selftests.entries, stats.statistics, phy.counters].map(
    (rows) => rows?.length ?? 0,
  );

describeWithSamples("smartctl's reports of real drives", () => {
  for (const [folder, files] of Object.entries(EXPECTED)) {
    test.each(Object.entries(files))(`${folder}/%s`, async (name, expected) => {
      expect(Object.keys(files).sort()).toEqual(readdirSync(sample(folder)).sort());
      expect((await new Machine().json('report', sample(`${folder}/${name}`))).drive).toMatchObject(expected);
    });
  }

  test('of 2,000 drawn at random, and those chosen for their oddities, nearly all are judged and no row is lost', async () => {
    const machine = new Machine();
    execFileSync('tar', ['xzf', sample('decoded-reports/random-2000.tar.gz'), '-C', machine.folder]);
    const { drives } = await machine.json('check', machine.folder, sample('decoded-reports'));
    const archive = drives.filter(({ source }) => source.startsWith(machine.folder));
    expect([archive.length, drives.length]).toEqual([2000, 2024]);
    expect(archive.filter(({ verdict }) => verdict !== 'unknown').length).toBeGreaterThanOrEqual(1990);
    for (const drive of drives) {
      const text = readFileSync(drive.source, 'latin1');
      expect(rowsRead(drive), drive.source).toEqual(rowsPrinted(text));
      if (text.includes('result: FAILED')) expect(drive.verdict, drive.source).toBe('critical');
    }
  });

  test.each(Object.entries(RESAVED_REPORT))('they read the same with %s', async (_, resave) => {
    const machine = new Machine();
    const essence = async (content) =>
      JSON.stringify((await machine.json('report', machine.file('report', content))).drives)
        .toLowerCase()
        .replace(/ +/g, ' ');
    for (const name of ['decoded-smartctl/toshiba-mg05aca800e.txt', 'decoded-farm/sas-v4.19.txt'])
      expect(await essence(resave(sampleText(name))), name).toBe(await essence(sampleText(name)));
  });
});
