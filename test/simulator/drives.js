// Ready-made simulated drives. Each call gives a new one; `changes` replace parts of its description.
import { heads } from './elements.js';
import { SasDrive } from './sas-drive.js';
import { SataDrive } from './sata-drive.js';

const HOURS = 13_402;
const BLOCKS_24_TB = 46_875_541_504;

/** The usual attributes of a sound drive, with `raws` in place of the raw values by identifier. */
export const attributes = (raws = {}) =>
  [
    [1, 0x0b, 100, 100, 1, 0],
    [3, 0x07, 83, 83, 1, 311],
    [4, 0x12, 100, 100, 0, 41],
    [5, 0x33, 100, 100, 1, 0],
    [7, 0x0b, 100, 100, 1, 0],
    [9, 0x12, 99, 99, 0, HOURS],
    [10, 0x13, 100, 100, 1, 0],
    [12, 0x32, 100, 100, 0, 37],
    [22, 0x23, 100, 100, 25, 6553700],
    [187, 0x32, 100, 100, 0, 0],
    [188, 0x32, 100, 100, 0, 0],
    [193, 0x12, 100, 100, 0, 612],
    [194, 0x02, 61, 61, 0, 0x2f_0013_0024],
    [197, 0x22, 100, 100, 0, 0],
    [198, 0x08, 100, 100, 0, 0],
    [199, 0x0a, 100, 100, 0, 0],
  ].map((row) => row.with(5, raws[row[0]] ?? row[5]));

export const phy = (values = {}) =>
  [1, 2, 3, 4, 5, 6, 7, 8, 9, 0xa, 0xb, 0xd].map((id) => [id, 2, values[id] ?? { 9: 3, 0xa: 4 }[id] ?? 0]);

export const loggedError = (hours, lba, error = 0x40) => ({
  hours,
  lba,
  error,
  status: 0x41,
  commands: [
    { opcode: 0x61, feature: 8, count: 0x10, lba: 2048, milliseconds: 86_400_000 },
    { opcode: error === 0x40 ? 0x60 : 0x61, feature: 256, count: 0x18, lba, milliseconds: 86_400_020 },
  ],
});

const dailySwing = Array.from(
  { length: 128 },
  (_, i) => 36 + Math.round(3 * Math.sin(i / 3.82)) + (i > 70 && i < 84 ? 8 : 0),
);

export const sata = (changes = {}) =>
  new SataDrive({
    model: 'SIM HD24T-SATA',
    serial: 'SIM0A24T01',
    firmware: 'SM01',
    wwn: '5000000a24000001',
    blocks: BLOCKS_24_TB,
    logicalSize: 512,
    physicalSize: 4096,
    rpm: 7200,
    gpl: true,
    attributes: attributes(),
    elements: heads(20, {}, 2_343_777_075),
    maxDepopulated: 2,
    phy: phy(),
    sct: { temperatures: [36, 29, 46, 19, 47], limit: 60, verdict: 0xc24f, minRecovery: 65 },
    history: { interval: 60, samples: dailySwing, index: 41 },
    recoveryLimits: [70, 70],
    powerTimers: [2, 600, 0, 0, 0],
    rebuildAssist: { enabled: false, mask: [0xff, 0xff, 0x0f, 0], disabled: [0, 0, 0, 0] },
    streams: { pages: 1, 0x21: [], 0x22: [] },
    errors: { pages: 2, entries: [] },
    selfTests: {
      entries: [
        { type: 2, status: 0, hours: HOURS - 700 },
        { type: 1, status: 0, hours: HOURS - 20 },
      ],
    },
    selective: [],
    defects: [],
    statistics: {
      1: { 8: 37, 16: HOURS, 24: 181_402_558_112, 32: 902_114_007, 40: 644_870_213_904, 48: 2_410_377_561 },
      3: { 8: 13_390, 16: 13_371, 24: 612, 32: 0, 40: 14, 48: 0 },
      4: { 8: 0, 16: 0, 24: 0 },
      5: { 8: 36, 32: 47, 40: 19, 80: 0, 88: 60, 104: 5 },
      6: { 8: 74, 16: 37, 24: 0 },
    },
    ...changes,
  });

/** A SATA drive with these raw values, by attribute. */
export const withRaws = (raws, changes) => sata({ attributes: attributes(raws), ...changes });

export const failingHead = (changes = {}) => {
  const bad = [14_062_510_336, 14_062_510_344, 14_063_887_104];
  const drive = sata({
    serial: 'SIM0A24T02',
    wwn: '5000000a24000002',
    elements: heads(20, { 7: 0x65, 14: 0xff }, 2_343_777_075),
    attributes: attributes({ 5: 48, 187: 3, 197: 3 }),
    errors: { pages: 2, entries: bad.map((lba, i) => loggedError(HOURS - 50 + 20 * i, lba)) },
    defects: bad.map((lba, i) => [lba, HOURS - 50 + 20 * i]),
    streams: {
      pages: 1,
      0x21: [],
      0x22: [
        { lba: bad[0], sectors: 16 },
        { lba: bad[2], sectors: 256, error: 0x41 },
      ],
    },
    ...changes,
  });
  Object.assign(drive.spec.statistics[3], { 32: 384, 40: 2210 });
  Object.assign(drive.spec.statistics[4], { 8: 3, 24: 2 });
  return drive;
};

/** The same drive as `sata()`, some time after its cable worked loose. */
export const badCable = () => {
  const drive = sata({
    linkSpeed: 2,
    attributes: attributes({ 199: 87 }),
    phy: phy({ 1: 87, 2: 91, 4: 91, 9: 26, 0xa: 27, 0xb: 91 }),
    errors: {
      pages: 2,
      count: 87,
      entries: Array.from({ length: 8 }, (_, i) => loggedError(HOURS - 1, 9_000_000 + 4096 * i, 0x84)),
    },
  });
  drive.spec.statistics[6][24] = 87;
  return drive;
};

export const farm = (changes = {}) => ({
  hours: 31_877,
  loads: 7021,
  cycles: 59,
  resets: 92,
  reads: 246_636_536,
  writes: 856_168_463,
  blocksRead: 944_603_589_669,
  blocksWritten: 148_199_221_061,
  timeouts: 2,
  temperatures: [36, 17, 52],
  humidity: 383,
  heads: Array.from({ length: 8 }, (_, i) => ({
    health: 1,
    reallocated: i === 5 ? 8 : 0,
    resistance: 412 + 7 * i,
    writeSeconds: 1_900_000 + 31_000 * i,
  })),
  ...changes,
});

export const resold = () =>
  sata({
    model: 'SIM HD08T-FARM',
    serial: 'SIM0F08T',
    wwn: '5000000f08000001',
    blocks: 15_628_053_168,
    elements: undefined,
    attributes: attributes({ 9: 52, 12: 2, 4: 2, 193: 4 }),
    selfTests: { entries: [] },
    statistics: undefined,
    farm: farm(),
  });

export const sas = (changes = {}) =>
  new SasDrive({
    vendor: 'SIM',
    product: 'HD18T-SAS',
    revision: 'SM02',
    serial: 'SIM0S18T0000C1234567',
    wwn: '5000000518000003',
    targetId: '5000000518000000',
    blocks: 4_394_582_016,
    logicalSize: 4096,
    physicalSize: 4096,
    rpm: 7200,
    elements: heads(18),
    rebuildAssist: { enabled: false, mask: [0, 0x03, 0xff, 0xff], disabled: [0, 0, 0, 0] },
    temperature: 38,
    temperatureLimit: 60,
    environment: [51, 18, 41, 30],
    minutes: 60 * 21_540 + 17,
    cycles: [50_000, 64, 600_000, 1_118],
    readErrors: [2_848_169_391, 12, 0, 2_848_169_403, 12, 68_674_406_166_528, 0],
    writeErrors: [null, 0, 0, 0, 0, 20_233_417_674_752, 0],
    verifyErrors: [0, 0, 0, 0, 0, 4_096_000, 0],
    nonMedium: 7,
    grown: 3,
    pending: [],
    scan: { status: 8, count: 126, findings: [{ minutes: 60 * 9_000, state: 2, lba: 1_203_456_789 }] },
    selfTests: [
      { type: 1, result: 0, hours: 21_530 },
      { type: 2, result: 0, hours: 21_000 },
    ],
    access: [91_000_321, 33_000_456, 4_939_799_237, 16_766_212_443],
    ports: [
      {
        id: 1,
        attached: 2,
        address: '5000000518000001',
        attachedAddress: '500000e0000a003f',
        counters: [0, 0, 2, 0],
        events: [[0x2a, 5_120_044]],
      },
      {
        id: 2,
        attached: 0,
        rate: 0,
        address: '5000000518000002',
        attachedAddress: '0000000000000000',
        counters: [0, 0, 0, 0],
      },
    ],
    ...changes,
  });

/** What `example:<name>` is a capture of. */
export const EXAMPLE_DRIVES = {
  healthy: sata,
  'failing-head': failingHead,
  'bad-cable': badCable,
  sas,
  resold,
};
