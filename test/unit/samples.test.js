// Expected values are those published with the samples, from skdump, hdparm, smartctl and sg3_utils.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Machine } from '../support/machine.js';
import { RESAVED } from '../support/resaved.js';
import { describeWithSamples, sample, sampleText } from '../support/samples.js';

const drive = (model, firmware, smart, more) => [
  'report',
  { identity: { model, firmware }, smart: { passed: true, ...smart }, ...more },
];
const having = (...attributes) => expect.arrayContaining(attributes.map((it) => expect.objectContaining(it)));
const bad = (reallocated, pending) => having({ id: 5, reading: reallocated }, { id: 197, reading: pending });
const ssd = (used) => having({ id: 231, name: 'Endurance', reading: used });
const identity = (fields) => ['info', { identity: fields }];
const heads = (change = {}) =>
  Array.from({ length: 18 }, (_, i) => ({
    id: i + 1,
    healthCode: i === 9 ? 101 : 1,
    capacityBlocks: null,
    ...change,
  }));

const EXPECTED = {
  'physical-element-status/sas-18-heads.hex': [
    'gpes',
    { gpes: { status: 'ok', total: 18, elements: heads() } },
  ],
  'physical-element-status/sas-filter1-one-head.hex': [
    'gpes',
    { gpes: { status: 'ok', total: 1, elements: [{ id: 10, health: 'over-limit', healthCode: 101 }] } },
  ],
  'physical-element-status/sas-edited-fractional.hex': [
    'gpes',
    {
      gpes: {
        elements: heads({ capacityBlocks: 0x2000000000 })
          .with(16, { restorationAllowed: true })
          .with(17, { typeCode: 2, capacityBlocks: null }),
      },
    },
  ],
  'physical-element-status/sas-synthetic-depop.hex': [
    'gpes',
    {
      gpes: {
        total: 4,
        depopulatingId: 2,
        warnings: [expect.stringContaining('2 of 4')],
        elements: [{ healthCode: 44 }, { health: 'depopulating', restorationAllowed: true }],
      },
    },
  ],

  'skdump/fujitsu-mhy2120bh.skdump': drive('FUJITSU MHY2120BH', '0084000D', {
    powerCycles: 635,
    temperature: 28,
    attributes: bad(0, 0),
  }),
  'skdump/fujitsu-mhy2250bh.skdump': drive(
    'FUJITSU MHY2250BH',
    '0085000B',
    { powerCycles: 512, temperature: 39, powerOnHours: expect.closeTo(1.1 * 8766, -3) },
    { verdict: 'ok' },
  ),
  'skdump/hitachi-hds721010cla632.skdump': drive(
    'Hitachi HDS721010CLA632',
    'JP4OA41A',
    { powerCycles: 44, temperature: 30, attributes: having({ id: 5, raw: 2818091, reading: 43 }) },
    { selftests: { last: { description: 'read failure', remainingPercent: 60 } } },
  ),
  'skdump/ibm-ic25n020atcs04.skdump': drive('IC25N020ATCS04-0', 'CA2OA71A', {
    powerCycles: 2180,
    temperature: 35,
    attributes: having({ id: 5, raw: 262166, reading: 22 }),
  }),
  'skdump/maxtor-96147h8.skdump': drive('Maxtor 96147H8', 'BAC51KJ0', {
    powerCycles: 1807,
    temperature: null,
    attributes: bad(69, 2),
  }),
  'skdump/maxtor-96147h8-failing.skdump': drive(
    'Maxtor 96147H8',
    'BAC51KJ0',
    {
      passed: false,
      powerCycles: 1810,
      attributes: having({ id: 10, value: 212, threshold: 223, failing: 'now' }),
    },
    { verdict: 'critical' },
  ),
  'skdump/samsung-hd501lj.skdump': drive('SAMSUNG HD501LJ', 'CR100-12', {
    powerCycles: 88,
    temperature: 47,
    attributes: bad(1, 1),
  }),
  'skdump/samsung-hs122jc.skdump': drive('SAMSUNG HS122JC', 'GQ100-01', {
    powerCycles: 754,
    temperature: 31,
    attributes: having({ id: 197, raw: 282013244, reading: null }),
  }),
  'skdump/seagate-st320410a.skdump': drive('ST320410A', '3.39', {
    powerCycles: 1755,
    temperature: 40,
    attributes: bad(5, 0),
  }),
  'skdump/seagate-st9100821as.skdump': drive(
    'ST9100821AS',
    '3.CME',
    {
      powerCycles: 550,
      temperature: 34,
      powerOnHours: 0x1119,
      attributes: having({ id: 4, value: 1, threshold: 20 }),
    },
    { verdict: 'ok' },
  ),
  'skdump/toshiba-mk1651gsy.skdump': drive(
    'TOSHIBA MK1651GSY',
    'LD001D',
    { powerCycles: 503, temperature: 41, attributes: having({ id: 9, raw: 378645 }, { id: 5, reading: 1 }) },
    { selftests: { last: { result: 'aborted', remainingPercent: 60 } } },
  ),
  'skdump/wdc-wd2500jb-no-status.skdump': drive('WDC WD2500JB-00REA0', '20.00K20', {
    passed: null,
    powerCycles: 204,
    temperature: 17,
    attributes: bad(0, 1),
  }),
  'skdump/wdc-wd5000aaks.skdump': drive(
    'WDC WD5000AAKS-00TMA0',
    '12.01C01',
    { powerCycles: 56, temperature: 40, attributes: bad(63, 529) },
    { verdict: 'critical' },
  ),
  'skdump/biwintech-sx500.skdump': drive(
    'Biwintech SSD SX500 512GB',
    'T200328',
    { powerCycles: 687, temperature: 30 },
    { verdict: 'ok' },
  ),
  'skdump/gigabyte-gp-gstfs31100tntd.skdump': drive('GIGABYTE GP-GSTFS31100TNTD', 'SBFMBB.3', {
    powerCycles: 1143,
    temperature: 33,
    attributes: ssd(6),
  }),
  'skdump/intel-ssdsa2mh080g1gc.skdump': drive(
    'INTEL SSDSA2MH080G1GC',
    '045C8820',
    { powerCycles: 395, attributes: having({ id: 3, name: null }) },
    { selftests: { last: { description: 'interrupted by a reset' } } },
  ),
  'skdump/kingston-sa400s37240g.skdump': drive('KINGSTON SA400S37240G', 'SBFK71B1', {
    powerCycles: 3096,
    temperature: 26,
    attributes: ssd(7),
  }),
  'skdump/samsung-mccoe64gempp.skdump': drive('MCCOE64GEMPP', '2.9.09', { powerCycles: 36, powerOnHours: 1 }),
  'skdump/samsung-mmcre28g5mxp.skdump': drive(
    'SAMSUNG MMCRE28G5MXP-0VBH1',
    'VBM19C1Q',
    { powerCycles: 68 },
    { selftests: { last: { result: 'aborted', remainingPercent: 90 } } },
  ),
  'skdump/siliconpower-sbfm61.skdump': drive('SPCC Solid State Disk', 'SBFM61.3', {
    powerCycles: 1224,
    temperature: 33,
    attributes: ssd(2),
  }),
  'skdump/toshiba-thnsnh128gbst.skdump': drive('TOSHIBA THNSNH128GBST', 'HTRAN101', {
    powerCycles: 2331,
    temperature: 34,
  }),

  'ata-identify/wdc-wd3200bevt.istdout.txt': identity({
    status: 'ok',
    model: 'WDC WD3200BEVT-22ZCT0',
    firmware: '11.01A11',
    blocks: 625142448,
    rotationRate: 5400,
  }),
  'ata-identify/hitachi-hte541680-locked.istdout.txt': identity({
    firmware: 'SB2OA75H',
    blocks: 156301488,
    security: { enabled: true, locked: true },
  }),
  'ata-identify/transcend-cf-no-checksum.istdout.txt': identity({
    status: 'ok',
    firmware: '20091215',
    blocks: 125059072,
  }),
  'ata-identify/wdc-wd10spzx.bin': identity({
    firmware: '03.01A03',
    blocks: 1953525168,
    logicalBlockSize: 512,
    physicalBlockSize: 4096,
    rotationRate: 5400,
    solidState: false,
  }),
  'ata-identify/micron-5200.hex': identity({
    firmware: 'D1MU820',
    blocks: 15002931888,
    physicalBlockSize: 4096,
    solidState: true,
  }),
  'ata-identify/synthetic-vpd89.hex': identity({ model: 'ST380013AS', firmware: '3.18', blocks: 156301488 }),
  'ata-smart/micron-5200-data.hex': [
    'smart',
    {
      smart: {
        passed: null,
        powerCycles: 27,
        temperature: 29,
        powerOnHours: 8059,
        attributes: { length: 28 },
      },
    },
  ],
  'ata-smart/micron-5200-thresholds.hex': [
    'smart',
    { smart: { attributes: having({ id: 1, threshold: 50, value: null }) } },
  ],
  'ata-log/micron-5200-04h-page1.hex': [
    'stats',
    {
      stats: {
        statistics: having(
          { key: 'powerCycles', value: 27 },
          { key: 'powerOnHours', value: 8059 },
          { key: 'blocksWritten', value: 29821568 },
          { key: 'blocksRead', value: 372521 },
        ),
      },
    },
  ],
  'ata-log/ocz-vertex-03h-nonstandard.gplog.txt': [
    'errors',
    {
      errors: {
        status: 'corrupt',
        message: expect.stringMatching(/checksum is wrong.*starts with 31h.*not a standard error log/),
      },
    },
  ],
  'ata-log/satadom-00h-all-zero-quoted.txt': [
    'logs',
    { logs: { status: 'corrupt', message: expect.stringContaining('all zeros') } },
  ],
  'smartctl-trace/seagate-st31000340ns.txt': drive(
    'ST31000340NS',
    'SN06',
    {
      powerOnHours: 9016,
      temperature: 34,
      attributes: having({ id: 1, raw: 120909740, reading: 0 }, { id: 188, raw: 133146411059, reading: 51 }),
    },
    { errors: { count: 0 }, selftests: { log: 6, entries: [] }, verdict: 'ok' },
  ),

  'scsi-log/seagate-st300mm0006-00h-supported.hex': [
    'logs',
    { logs: { logs: { length: 16, 13: { address: 0x37 }, 14: { address: 0x38 }, 15: { address: 0x3e } } } },
  ],
  'scsi-log/seagate-st300mm0006-02h-write-errors.hex': [
    'errors',
    { errors: { write: { bytes: 20233417674752, uncorrected: 0, correctedAtOnce: null } } },
  ],
  'scsi-log/seagate-st300mm0006-03h-read-errors.hex': [
    'errors',
    { errors: { read: { corrected: 2848169391, bytes: 68674406166528, uncorrected: 0 } } },
  ],
  'scsi-log/synthetic-scsi-debug-all.hex': [
    'report',
    { temps: { current: 38, limit: 65, lifetimeMin: -1 }, smart: { passed: true } },
  ],
  'scsi-log/synthetic-last-n.hex': ['errors', { errors: { deferred: { length: 2 } } }],
};

describeWithSamples('published dumps of real drives', () => {
  test('every raw file has its expected values', () => {
    const files = readdirSync(sample(''), { recursive: true }).map((name) => name.replace('\\', '/'));
    expect(files.filter((name) => /^(?!decoded).*\/./.test(name)).sort()).toEqual(
      Object.keys(EXPECTED).sort(),
    );
  });

  test.each(Object.entries(EXPECTED))('%s', async (name, [command, expected]) => {
    const machine = new Machine();
    const { source: _, ...clean } = (await machine.json(command, sample(name))).drive;
    expect(clean).toMatchObject(expected);
    if (/\.(bin|skdump)$/.test(name)) return;
    for (const [way, resave] of Object.entries(RESAVED)) {
      expect(
        (await machine.json(command, machine.file('resaved', resave(sampleText(name))))).drive,
        way,
      ).toMatchObject(clean);
    }
  });
});
