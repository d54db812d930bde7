// The log pages of a simulated SAS drive, written out from SPC, SBC and SPL.
import { bigEndian, bytes, framed } from './scsi.js';

const parameter = (code, ...parts) => {
  const value = bytes(...parts);
  return bytes(bigEndian(2, code), 0x03, value.length, value);
};

const u16 = (value) => bigEndian(2, value);
const u32 = (value) => bigEndian(4, value);
const u64 = (value) => bigEndian(8, value);
const zeros = (count) => Buffer.alloc(count);

const errorCounters = (values) =>
  values?.flatMap((value, code) =>
    value === null ? [] : parameter(code, code === 5 || value > 0xffffffff ? u64(value) : u32(value)),
  );

function selfTests(tests) {
  return Array.from({ length: 20 }, (_, i) => {
    if (!tests[i]) return parameter(i + 1, zeros(16));
    const { type, result, hours, lba = -1, sense = [0, 0, 0] } = tests[i];
    return parameter(i + 1, (type << 5) | result, 0, u16(hours), u64(lba), sense, 0);
  });
}

function port({ id, attached = 1, rate = 0xb, address, attachedAddress, counters, events = [] }) {
  const descriptor = bytes(
    (attached << 4) | 1,
    0x10 | rate,
    0x0e,
    0,
    Buffer.from(address, 'hex'),
    Buffer.from(attachedAddress, 'hex'),
    3,
    zeros(7),
    ...counters.map(u32),
    0,
    0,
    12,
    events.length,
    ...events.map(([source, value]) => bytes(0, 0, 0, source, u32(value), u32(0))),
  );
  return parameter(id, 6, 0, 1, 1, 0, id - 1, 0, descriptor.length, descriptor);
}

function farm({ farm, serial, wwn, product }) {
  const text = (characters) => Buffer.from(characters.padEnd(4)).readUInt32BE();
  const qwords = (code, length, values) =>
    parameter(
      code,
      ...Array.from({ length }, (_, i) => u64(values[i] === undefined ? 0 : BigInt(values[i]) | (3n << 62n))),
    );
  const perHead = (code, key) =>
    qwords(
      code,
      farm.heads.length,
      farm.heads.map((head) => head[key] ?? 0),
    );
  const name = Buffer.from(wwn, 'hex');
  return [
    qwords(0, 9, [0x4641524d4552, 4, 19, 59, 6080]),
    qwords(1, 31, {
      2: text(serial.slice(4, 8)),
      3: text(serial.slice(0, 4)),
      4: name.readUInt32BE(4),
      5: name.readUInt32BE(0),
      11: farm.heads.length,
      19: farm.hours,
      23: farm.cycles,
      24: 0,
      30: text('2146'),
    }),
    qwords(2, 18, { 3: farm.reads, 4: farm.writes, 8: farm.blocksWritten, 9: farm.blocksRead }),
    qwords(3, 29, { 2: farm.unrecoverableReads, 3: farm.unrecoverableWrites, 6: 0 }),
    qwords(4, 26, { 2: farm.tenths[0], 3: farm.tenths[2], 4: farm.tenths[1], 13: 60 }),
    qwords(6, 13, [6, 0, 0, ...[0, 4, 8, 12].map((at) => text(product.slice(at, at + 4))), 2, 0]),
    qwords(7, 8, { 2: 11960, 5: 5041 }),
    perHead(0x21, 'reallocated'),
    perHead(0x22, 'candidates'),
    perHead(0x26, 'writeSeconds'),
    perHead(0x29, 'unrecoverable'),
    qwords(0x50, 23, { 3: farm.loads }),
  ];
}

/** Every page that the drive keeps, by `page,subpage` in hex. */
export function logPages(spec) {
  const { exception = [0, 0], temperature, cycles, scan, pending, access, environment } = spec;
  const parameters = {
    '02,00': errorCounters(spec.writeErrors),
    '03,00': errorCounters(spec.readErrors),
    '05,00': errorCounters(spec.verifyErrors),
    '06,00': spec.nonMedium !== undefined && [parameter(0, u32(spec.nonMedium))],
    '0d,00': [parameter(0, 0, temperature), parameter(1, 0, spec.temperatureLimit)],
    '0d,01': environment && [parameter(0, 0, temperature, environment, 0, 0)],
    '0e,00': cycles && [
      parameter(1, spec.made ?? '202307'),
      ...cycles.map((value, i) => parameter(3 + i, u32(value))),
    ],
    '10,00': spec.selfTests && selfTests(spec.selfTests),
    '11,00': spec.enduranceUsed !== undefined && [parameter(1, zeros(3), spec.enduranceUsed)],
    '15,00': scan && [
      parameter(
        0,
        u32(spec.minutes),
        0,
        scan.status,
        u16(scan.count),
        u16(scan.progress ?? 0),
        u16(scan.count),
      ),
      ...scan.findings.map(({ minutes, state, lba }, i) =>
        parameter(i + 1, u32(minutes), (state << 4) | 3, 0x11, 0, zeros(5), u64(lba)),
      ),
    ],
    '15,01': pending && [
      parameter(0, u32(pending.length)),
      ...pending.map(([lba, hours], i) => parameter(i + 1, u32(hours), u64(lba))),
    ],
    '18,00': spec.ports?.map(port),
    '19,00': access && [
      parameter(1, ...access.map(u64), zeros(32)),
      parameter(2, u64(77_000)),
      parameter(3, u32(3), u32(1)),
    ],
    '2f,00': exception && [parameter(0, exception, temperature, 0)],
    '3d,03': spec.farm && farm(spec),
  };
  const ids = Object.keys(parameters)
    .filter((key) => parameters[key])
    .map((key) => key.split(',').map((part) => parseInt(part, 16)));
  const pages = Object.keys(parameters)
    .filter((key) => parameters[key])
    .map((key, i) => [key, framed(ids[i][0] | (ids[i][1] ? 0x40 : 0), ids[i][1], bytes(...parameters[key]))]);
  return {
    '00,00': framed(0, 0, bytes([0, ...new Set(ids.map(([page]) => page))])),
    '00,ff': framed(0x40, 0xff, bytes([0, 0, 0, 0xff], ...ids)),
    ...Object.fromEntries(pages),
  };
}
