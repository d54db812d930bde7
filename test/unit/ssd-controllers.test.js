// SSDs of each controller family, simulated with the figures of real ones.
import { describe, expect, test } from 'vitest';
import { sas } from '../simulator/drives.js';
import { Machine, read } from '../support/machine.js';
import { checkReport, layout, row, SILICON_MOTION, ssd } from '../support/ssd.js';
import { alerts } from '../support/watching.js';

const PHISON = [168, 170, 173, 192, 218, 231, 241];
const MAXIO = [167, 168, 169, 173, 175, 180, 192, 231, 233];
const SANDISK = [5, 165, 166, 167, 168, 169, 170, 173, 230, 232, 233, 234, 244];
const SANDFORCE = [5, 171, 172, 174, 177, 181, 182, 231, 233, 234];
const REALTEK = [5, 161, 162, 163, 164, 166, 167, 168, 169, 206, 207];
const INDILINX = [198, 199, 200, 205, 206, 207, 208, 209];
const DELL = [5, 175, 176, 177, 178, 179, 180, 181, 182];

const raws = (values) => Object.entries(values).map(([id, raw]) => row(Number(id), 100, raw));
const smi = (values, ...more) => layout(SILICON_MOTION, ...raws({ 168: 3000, 169: 100, ...values }), ...more);
const wearIn = ({ smart }) => smart.attributes.find(({ key }) => key === 'enduranceUsed')?.reading ?? null;

describe('wear', () => {
  test.each([
    ['Samsung, whose value and erase count add up to 356', 'Samsung SSD 850 EVO', [row(177, 87, 269)], 13],
    ['Silicon Motion', 'Any', smi({ 167: 1200, 169: 60 }), 40],
    ['Silicon Motion, worn out', 'Any', smi({ 167: 9847, 169: 0 }), 100],
    ['Silicon Motion, below zero', 'Any', smi({ 167: 3282, 169: 2 ** 32 - 9 }), 109],
    ['Silicon Motion, stuck at 100', 'Any', smi({ 167: 1506 }), null],
    ['Silicon Motion, at 0 from new', 'Any', smi({ 167: 92, 169: 0 }), null],
    ['a copy of it, stuck at 0', 'Any', smi({ 167: 900, 168: 0, 169: 0 }), null],
    ['Phison, whose value rises', 'Any', layout(PHISON, row(173, 100, 847), row(231, 81, 19, 0)), 81],
    ['Phison, worn out', 'Any', layout(PHISON, ...raws({ 173: 0x05b4_05d3, 231: 0 })), 100],
    ['Phison, with no raw value', 'Any', layout(PHISON, row(173, 100, 400), row(231, 90, 0)), 10],
    ['Maxio', 'ADATA SU650', layout(MAXIO, row(169, 98, 1_441_803), row(231, 95, 5)), 5],
    ['JMicron, stopped at 10', 'Any', layout(MAXIO, row(231, 10, 7012)), 100],
    ['Realtek', 'Any', layout(REALTEK, ...raws({ 164: 988, 169: 68 })), 32],
    ['SandForce', 'Any', layout(SANDFORCE, row(177, 0, 1), row(231, 67, 2 ** 32 + 1, 0)), 33],
    ['WD, by the data written', 'Any', layout(SANDISK, row(230, 100, 0x2c59_0428_2c59)), 44],
    ['WD, by the erase count', 'Any', layout(SANDISK, row(230, 100, 0x4d1c_9d3c_4d1c)), 157],
    ['SanDisk, in hundredths', 'Any', layout([171, 172, 173, 174, 234], row(230, 100, 3026)), 30],
    ['Toshiba', 'TOSHIBA THNSFJ256GCSU', [row(173, 145)], 55],
    ['SK hynix', 'SK hynix SC311 SATA 256GB', [row(177, 77, 300), row(233, 23, 77)], 23],
    ['Indilinx, which has no values', 'Any', layout(INDILINX, [209, 0, 31, 0, 0, 0]), 69],
    ["one of Dell's", 'Any', layout(DELL, row(177, 63, 440)), 37],
    ["one of Dell's that stays at 100", 'Any', layout(DELL, row(177, 100, 1025)), null],
    ['FORESEE, which gives none', 'Any', layout([161, 164, 167, 169, 248, 250], row(167, 100, 900)), null],
  ])('%s', async (_, model, rows, used) => {
    expect(wearIn(await read(ssd(model, rows), 'check'))).toBe(used);
  });

  test('one firmware of the A400 counts the raw value up', async () => {
    const on = async (firmware) =>
      wearIn(await read(ssd('KINGSTON SA400S37120G', [row(231, 87, 13, 0)], { firmware }), 'check'));
    expect([await on('03070009'), await on('SBFK71E0')]).toEqual([13, 87]);
  });

  test('the statistic is believed beside an attribute that is stuck, and not beside one that is not', async () => {
    const stuck = ssd('Any', smi({ 167: 1506 }), { endurance: 100 });
    const sound = ssd('ADATA SU650', layout(REALTEK, ...raws({ 164: 437, 169: 100 })), { endurance: 227 });
    expect(alerts(await read(stuck, 'check'))).toEqual(['warning ssd-wear']);
    expect(alerts(await read(sound, 'check'))).toEqual([]);
  });

  test.each([
    ['169 Remaining_Lifetime_Perc ------   100   100   000    -    7', 93],
    ['231 SSD_Life_Left           ------   004   004   000    -    4', 96],
    ['202 Percent_Lifetime_Remain ----CK   060   060   001    -    40', 40],
    ['201 Lifetime_Remaining%     -O--CK   072   072   000    -    900', 28],
    ['231 Remaining_Lifetime_Perc ------   100   100   000    -    0', 0],
    ['177 Wear_Leveling_Count     -O--CK   001   001   000    -    5', null],
    ['233 Media_Wearout_Indicator -O--CK   001   001   000    -    99', null],
  ])('a report of an unknown model with %s', async (line, used) => {
    expect(wearIn(await checkReport('Any', [line]))).toBe(used);
  });

  test.each([
    [93, 'note'],
    [104, 'warning'],
  ])('a SAS SSD that has used %i %%', async (enduranceUsed, severity) => {
    const { findings } = await read(sas({ rpm: 1, enduranceUsed }), 'check');
    expect(findings.find(({ rule }) => rule === 'ssd-wear')).toMatchObject({
      severity,
      evidence: { percentUsed: enduranceUsed },
    });
  });

  test('a SAS hard drive is not asked for it', async () => {
    const drive = sas({ enduranceUsed: 0 });
    await read(drive, 'check');
    expect(drive.received).not.toContain('page 11,00');
  });
});

describe('errors', () => {
  test.each([
    ["160 on Silicon Motion's", smi({ 5: 21, 160: 750 }), ['warning uncorrectable']],
    ['160 on a copy of it', smi({ 160: 18, 168: 0 }), []],
    ['160 as the blocks that were bad from new', layout([161, 162, 163, 164, 165], row(160, 100, 58)), []],
    ['187 beside a 160 of zero', smi({}, row(187, 100, 17)), ['warning uncorrectable']],
    ['187 at a multiple of 65,536', [row(187, 87, 131_072)], ['warning uncorrectable']],
  ])('%s', async (_, rows, expected) => {
    expect(alerts(await read(ssd('Any', rows), 'check'))).toEqual(expected);
  });

  test('160 in a report that names it', async () => {
    const named = (name) => checkReport('Any', [`160 ${name} ------   100   100   000    -    12`]);
    expect(alerts(await named('Uncorrectable_Error_Cnt'))).toEqual(['warning uncorrectable']);
    expect(alerts(await named('Initial_Bad_Block_Count'))).toEqual([]);
  });

  test('199 is no count of CRC errors where it counts writes, or is too large', async () => {
    const drives = [
      await read(ssd('Any', layout(INDILINX, row(199, 17, 86_391))), 'check'),
      await read(ssd('Any', [row(199, 200, 0xff_00ff_ff00)]), 'check'),
      await checkReport('Any', ['199 Host_Writes_GiB ------   100   100   000    -    52000']),
      await read(ssd('Any', [row(199, 100, 3_285_450)]), 'check'),
    ];
    expect(drives.map(({ findings }) => findings.some(({ rule }) => rule === 'link-errors'))).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  test.each([
    ['M4-CT256M4SSD2', '040H', 139_264, 'Reallocated sectors: 139,264.'],
    ['Crucial_CT240M500SSD1', 'MU02', 49_152, 'Reallocated sectors: 49,152.'],
    ['Crucial_CT240M500SSD1', 'MU05', 3, 'Retired flash blocks: 3.'],
  ])('attribute 5 of %s, firmware %s', async (model, firmware, raw, message) => {
    const { findings } = await read(ssd(model, [row(5, 100, raw)], { firmware }), 'check');
    expect(findings.find(({ rule }) => rule === 'reallocated')).toMatchObject({ severity: 'note', message });
  });
});

test("JSON's raw value has the bits that the printed one lacks", async () => {
  const machine = new Machine();
  const table = [
    {
      id: 3,
      name: 'Spin_Up_Time',
      value: 90,
      flags: { value: 7 },
      raw: { value: 7 * 2 ** 32 + 410, string: '410' },
    },
  ];
  const report = {
    json_format_version: [1, 0],
    device: { protocol: 'ATA' },
    ata_smart_attributes: { table },
  };
  const { drive } = await machine.json('smart', machine.file('report.json', JSON.stringify(report)));
  expect(drive.smart.attributes).toMatchObject([{ raw: 30_064_771_482, reading: 410 }]);
});

test("a drive of unknown kind with only a hard drive's attributes is judged as one", async () => {
  const line = '197 Current_Pending_Sector -O--C-   100   100   000    -    8';
  expect(alerts(await checkReport('Any', [line], ''))).toEqual(['warning pending']);
});
