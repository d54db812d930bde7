// Seeded drives with varied content: wrapped rings, multi-page logs, invalid flags, 4Kn, old and new layouts.
import { sas, sata } from './drives.js';

function generator(seed) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const int = (least, most) => least + Math.floor((next() + next() / 2 ** 32) * (most - least + 1));
  return {
    int,
    bits: (count) => int(0, 2 ** count - 1),
    chance: (probability) => next() < probability,
    pick: (items) => items[int(0, items.length - 1)],
    some: (items, probability) => items.filter(() => next() < probability),
    times: (count, make) => Array.from({ length: count }, (_, i) => make(i)),
    digits: (count) => Array.from({ length: count }, () => int(0, 15).toString(16)).join(''),
  };
}

const STATISTIC_WIDTHS = {
  1: { 8: 4, 16: 4, 24: 6, 32: 6, 40: 6, 48: 6, 56: 6, 64: 4 },
  2: { 8: 4, 16: 4 },
  3: { 8: 4, 16: 4, 24: 4, 32: 4, 40: 4, 48: 4, 56: 4, 64: 4 },
  4: { 8: 4, 16: 4, 24: 4 },
  5: { 8: 0, 16: 0, 24: 0, 32: 0, 40: 0, 48: 0, 56: 0, 64: 0, 72: 0, 80: 4, 88: 0, 96: 4, 104: 0 },
  6: { 8: 4, 16: 4, 24: 4 },
  // smartctl takes a wider value without a name for garbage.
  255: { 8: 5, 24: 5 },
};

export function randomSata(seed) {
  const { int, bits, chance, pick, some, times, digits } = generator(seed);
  const gpl = chance(0.85);
  const failing = chance(0.15);
  const logicalSize = pick([512, 512, 4096]);
  const blocks = int(2 ** 20, 2 ** 36);
  const lba = () => int(0, Math.min(blocks, gpl ? Infinity : 2 ** 28) - 1);
  const ring = (capacity, make) => {
    const count = pick([0, int(1, capacity), capacity, int(capacity + 1, 5 * capacity)]);
    return { count, entries: times(Math.min(count, capacity), make) };
  };
  const command = () => ({
    opcode: pick(gpl ? [0x25, 0x35, 0x60, 0x61, 0xea] : [0xc8, 0xca]),
    feature: bits(gpl ? 16 : 8),
    count: bits(gpl ? 16 : 8),
    lba: lba(),
    milliseconds: bits(32),
  });
  const error = () => ({
    hours: bits(16),
    lba: lba(),
    error: pick([0x40, 0x84, 0x10, 0x04]),
    status: pick([0x41, 0x51]),
    count: bits(8),
    state: int(0, 4),
    commands: times(int(1, 5), command),
  });
  const selfTest = () => {
    const result = pick([0, 0, 0, 1, 2, 4, 5, 6, 7, 8]);
    return {
      type: pick([1, 2, 3, 4, 0x81, 0x82]),
      status: (result << 4) | (result ? int(0, 9) : 0),
      hours: int(1, 0xffff),
      lba: result > 3 && chance(0.8) ? lba() : -1,
    };
  };
  const [errorPages, testPages] = [pick([1, 2, 5, 40]), pick([1, 1, 2, 3])];
  const temperature = int(20, 55);
  const raws = {
    9: int(1, 90_000),
    12: bits(12),
    194: temperature + int(5, 19) * 2 ** 16 + int(56, 70) * 2 ** 32,
  };
  const attribute = (id) => {
    const value = int(1, 253);
    return [
      id,
      bits(6),
      value,
      int(1, value),
      pick([0, 0, 10, 36, 140]),
      raws[id] ?? pick([0, bits(8), bits(48)]),
    ];
  };
  const statistic = (width) => [
    width ? bits(8 * width) : int(-30, 90),
    0x80 | (chance(0.85) ? 0x40 : 0) | (bits(3) << 3),
  ];
  const statisticsPage = (widths) =>
    Object.fromEntries(
      some(Object.entries(widths), 0.8).map(([offset, width]) => [offset, statistic(width)]),
    );
  const samples = times(pick([128, 256, 478]), () => (chance(0.05) ? null : int(-10, 70)));
  const counter = (id) => {
    const size = pick([2, 4, 6, 8]);
    return [id, size, chance(0.1) ? -1 : bits(Math.min(8 * size, 50))];
  };

  return sata({
    model: `SIM RANDOM-${seed}`,
    serial: `SIM${digits(int(5, 17)).toUpperCase()}`,
    firmware: digits(int(4, 8)).toUpperCase(),
    wwn: `5${digits(15)}`,
    blocks,
    logicalSize,
    physicalSize: pick([logicalSize, 4096]),
    rpm: pick([5400, 7200, 10_000]),
    linkSpeed: int(1, 3),
    security: pick([0x01, 0x09, 0x03]),
    gpl,
    failing,
    attributes: [
      ...some([1, 2, 3, 4, 5, null, 7, 10, 187, null, 188, 193, 197, 198, 199, 240], 0.85),
      9,
      12,
      194,
    ].map((id) => id && attribute(id)),
    selfTestStatus: chance(0.2) ? 0xf0 | int(1, 9) : 0,
    phy: gpl
      ? some([0xa, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0xb, 0xd, 0xf, 0x10, 0x12, 0x13, 0x8000, 0x8e01], 0.8).map(
          counter,
        )
      : undefined,
    rebuildAssist: undefined,
    sct: {
      version: pick([2, 3]),
      state: int(0, 4),
      vendorVersion: bits(16),
      temperatures: [temperature, int(-9, 19) || 1, int(56, 70), int(-20, -10), int(71, 90)],
      limit: pick([0, 60]),
      over: bits(10),
      under: bits(10),
      verdict: pick([0, failing ? 0x2cf4 : 0xc24f]),
    },
    history: {
      interval: int(1, 60),
      limits: [int(50, 60), int(61, 80), int(0, 9), int(-41, -1)],
      samples,
      index: int(0, samples.length - 1),
    },
    recoveryLimits: chance(0.8) ? [pick([0, 70, 1000]), pick([0, 65, 300])] : undefined,
    errors: { pages: errorPages, ...ring(gpl ? 4 * errorPages : 5, error) },
    selfTests: { pages: testPages, ...ring(gpl ? 19 * testPages : 21, selfTest) },
    selective: times(int(0, 5), () => [int(1, 2 ** 30), int(2 ** 30, 2 ** 36)]),
    defects: gpl ? times(pick([0, 3, 31, 32, 200]), () => [lba(), chance(0.8) ? bits(16) : -1]) : undefined,
    statistics: Object.fromEntries(
      some(Object.entries(STATISTIC_WIDTHS), 0.75)
        .filter(([page]) => gpl || page < 8)
        .map(([page, widths]) => [page, statisticsPage(widths)]),
    ),
  });
}

export function randomSas(seed) {
  const { int, bits, chance, pick, times, digits } = generator(seed);
  const logicalSize = pick([512, 4096]);
  const blocks = int(2 ** 20, 2 ** 35);
  const counters = () => [bits(32), bits(20), bits(10), bits(33), bits(12), bits(50), pick([0, bits(8)])];
  const port = (i) => ({
    id: i + 1,
    attached: pick([1, 2]),
    rate: pick([8, 9, 0xa, 0xb]),
    address: `5${digits(15)}`,
    attachedAddress: `5${digits(15)}`,
    counters: times(4, () => pick([0, bits(8), bits(31)])),
    events: [
      [0x2a, bits(31)],
      [0x40, bits(31)],
    ].slice(0, int(0, 2)),
  });
  const selfTest = () => {
    const result = pick([0, 0, 1, 2, 3, 4, 5, 6, 7]);
    return {
      type: pick([0, 1, 2, 5, 6]),
      result,
      hours: int(1, 0xffff),
      ...(result > 3 && { lba: bits(36), sense: [3, 0x11, 0] }),
    };
  };
  return sas({
    product: `RANDOM-${seed}`,
    serial: `SIM${digits(int(5, 17)).toUpperCase()}`,
    wwn: `5${digits(15)}`,
    blocks,
    logicalSize,
    physicalSize: pick([logicalSize, 4096]),
    rpm: pick([7200, 10_500, 15_000]),
    exception: chance(0.2) ? [0x5d, 0x10] : [0, 0],
    temperature: int(15, 70),
    temperatureLimit: int(55, 85),
    environment: [int(60, 80), int(-10, 14), int(50, 59), int(5, 14)],
    minutes: bits(22),
    made: `20${int(10, 26)}${int(10, 52)}`,
    cycles: [50_000, bits(12), 600_000, bits(18)],
    readErrors: counters(),
    writeErrors: counters(),
    verifyErrors: chance(0.7) ? counters() : undefined,
    nonMedium: bits(16),
    grown: pick([0, bits(6), bits(15)]),
    pending: times(pick([0, 2, 40, 700]), () => [bits(34), bits(16)]),
    scan: {
      status: pick([0, 1, 8]),
      count: bits(10),
      progress: bits(16),
      findings: times(pick([0, 3, 20]), () => ({
        minutes: bits(22),
        state: pick([1, 2, 4, 5, 6, 7, 8]),
        lba: int(0, blocks - 1),
      })),
    },
    selfTests: times(int(0, 20), selfTest),
    access: times(4, () => bits(44)),
    ports: times(int(1, 2), port),
  });
}
