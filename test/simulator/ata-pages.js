// The bytes of a simulated SATA drive. Offsets are written out from the manuals, never taken from the decoders.

export const page = (count = 1) => Buffer.alloc(512 * count);

export function putInteger(buffer, offset, size, value) {
  for (let i = 0; i < size; i++) buffer[offset + i] = Number((BigInt(value) >> BigInt(8 * i)) & 0xffn);
}

export function withChecksums(buffer) {
  for (let start = 0; start < buffer.length; start += 512) {
    buffer[start + 511] = -buffer.subarray(start, start + 511).reduce((sum, byte) => sum + byte, 0);
  }
  return buffer;
}

const ataText = (text, length) => Buffer.from(text.padEnd(length), 'latin1').swap16();

export function identifyData(spec) {
  const data = page();
  const word = (number, value) => data.writeUInt16LE(value, 2 * number);
  const bit = (on, number) => (on ? 1 << number : 0);
  word(0, 0x0040);
  ataText(spec.serial, 20).copy(data, 20);
  ataText(spec.firmware, 8).copy(data, 46);
  ataText(spec.model, 40).copy(data, 54);
  word(49, 0x2f00);
  word(53, 0x0006);
  putInteger(data, 120, 4, Math.min(spec.blocks, 0x0fffffff));
  word(75, 31);
  word(76, 0x010e | bit(spec.phy, 10));
  word(77, (spec.linkSpeed ?? 3) << 1);
  word(78, bit(spec.rebuildAssist, 11));
  word(79, bit(spec.rebuildAssist?.enabled, 11));
  word(80, (2 << (spec.majorVersion ?? 11)) - 0x10);
  word(82, 0x7468 | bit(spec.attributes, 0) | bit(true, 1));
  word(83, 0x7401);
  word(84, 0x4103 | bit(spec.gpl, 5) | bit(spec.streams, 4));
  word(85, 0x7468 | bit(spec.attributes && spec.smartEnabled !== false, 0));
  word(86, 0xb401);
  word(87, 0x4103 | bit(spec.gpl, 5));
  putInteger(data, 200, 8, spec.blocks);
  word(
    106,
    0x4000 |
      bit(spec.physicalSize > spec.logicalSize, 13) |
      bit(spec.logicalSize > 512, 12) |
      Math.log2(spec.physicalSize / spec.logicalSize),
  );
  if (spec.wwn) Buffer.from(spec.wwn, 'hex').swap16().copy(data, 216);
  if (spec.logicalSize > 512) putInteger(data, 234, 4, spec.logicalSize / 2);
  word(119, 0x4000 | bit(spec.powerTimers, 7));
  word(120, 0x4000 | bit(spec.powerTimers, 7));
  word(128, spec.security ?? 0x0001);
  word(168, 2);
  word(206, spec.sct ? 0x0001 | bit(spec.recoveryLimits, 3) | bit(spec.history, 5) : 0);
  word(217, spec.rpm);
  word(222, 0x11ff);
  if (spec.serialInVendorArea) Buffer.from(spec.serial).copy(data, 2 * 131 + 1);
  data[510] = 0xa5;
  return withChecksums(data);
}

/** Rows are [id, flags, value, worst, threshold, raw]; null is an unused slot. */
export function smartData({ attributes, selfTestStatus = 0, selective }) {
  const data = page();
  data.writeUInt16LE(16);
  attributes.forEach((row, slot) => {
    if (!row) return;
    const [id, flags, value, worst, , raw] = row;
    data.set([id, flags, 0, value, worst], 2 + 12 * slot);
    putInteger(data, 7 + 12 * slot, 6, raw);
  });
  data.set([0x82, selfTestStatus, 120, 0, 0, selective ? 0x7b : 0x3b, 3, 0, 1, 0, 2, 0xff, 5], 362);
  data.writeUInt16LE(2510, 375);
  return withChecksums(data);
}

export function smartThresholds({ attributes }) {
  const data = page();
  data.writeUInt16LE(16);
  attributes.forEach((row, slot) => row && data.set([row[0], row[4]], 2 + 12 * slot));
  return withChecksums(data);
}

export function directory(sizes) {
  const data = page();
  for (const [address, pages] of Object.entries(sizes)) data.writeUInt16LE(pages, 2 * address);
  data.writeUInt16LE(1, 0);
  return data;
}

/** Rows are [identifier without its size bits, bytes, value]. */
export function phyCounters(counters) {
  const data = page();
  let at = 4;
  for (const [id, size, value] of counters) {
    data.writeUInt16LE(id | ((size / 2) << 12), at);
    putInteger(data, at + 2, size, value);
    at += 2 + size;
  }
  return withChecksums(data);
}

export function sctStatus(sct) {
  const {
    version = 3,
    state = 0,
    status = 0,
    action = 0,
    func = 0,
    lba = 0,
    temperatures,
    limit = 0,
    over = 0,
    under = 0,
  } = sct;
  const data = page();
  putInteger(data, 0, 2, version);
  putInteger(data, 2, 2, sct.vendorVersion ?? 0x0100);
  putInteger(data, 4, 2, 1);
  data[6] = sct.wiped ? 1 : 0;
  data[10] = state;
  [status, action, func].forEach((value, i) => data.writeUInt16LE(value, 14 + 2 * i));
  putInteger(data, 40, 8, lba);
  // Current; lowest and highest since power-on; lowest and highest ever.
  data.set([...temperatures, limit], 200);
  putInteger(data, 206, 4, over);
  putInteger(data, 210, 4, under);
  putInteger(data, 214, 2, sct.verdict ?? 0);
  putInteger(data, 216, 2, sct.minRecovery ?? 0);
  return data;
}

/** `samples` are oldest first; `index` is where in the ring the newest lies. */
export function temperatureHistory({
  interval = 1,
  limits = [60, 70, 5, -40],
  samples,
  index = samples.length - 1,
}) {
  const data = page();
  [2, 1, interval].forEach((value, i) => data.writeUInt16LE(value, 2 * i));
  data.set(limits, 6);
  data.writeUInt16LE(samples.length, 30);
  data.writeUInt16LE(index, 32);
  samples.forEach((sample, i) => (data[34 + ((index + 1 + i) % samples.length)] = sample ?? 0x80));
  return data;
}

export function rebuildAssist({ enabled, mask, disabled }) {
  const data = page();
  data[0] = enabled ? 1 : 0;
  data.set([mask.length, ...mask, ...disabled], 7);
  return data;
}

/** `errors` are every error since the last read, oldest first. */
export function streamErrors(errors, pages = 1) {
  const data = page(pages);
  data[0] = 2;
  data.writeUInt16LE(Math.min(errors.length, 0xffff), 2);
  errors.forEach(({ feature = 0, status = 0x70, error = 0x40, lba, sectors }, i) => {
    data[1] = (i % 31) + 1;
    const at = 16 * data[1];
    data.writeUInt16LE(feature, at);
    data.set([status, error], at + 2);
    putInteger(data, at + 4, 6, lba);
    data.writeUInt16LE(sectors, at + 12);
  });
  return data;
}

/** Puts the last entries of a history of `total` into a ring, and gives the one-based index of the newest. */
function fillRing(entries, total, capacity, put) {
  entries.forEach((entry, i) => entry && put(entry, (total - entries.length + i) % capacity));
  return total === 0 ? 0 : ((total - 1) % capacity) + 1;
}

function putAddress(data, offset, lba, plain) {
  const shifts = plain ? [0, 8, 16, 24, 32, 40] : [0, 24, 8, 32, 16, 40];
  shifts.forEach((shift, i) => putInteger(data, offset + i, 1, BigInt(lba) >> BigInt(shift)));
}

/** Entries are oldest first, as are each one's commands. `plain` names the records whose LBAs are not interleaved. */
export function extendedErrorLog({ pages = 1, entries, count = entries.length, plain = [] }) {
  const data = page(pages);
  const index = fillRing(entries, count, 4 * pages, (entry, slot) => {
    const at = 512 * (slot >> 2) + 4 + 124 * (slot % 4);
    data.fill(0, at, at + 124);
    entry.commands.forEach((command, i) => {
      const record = at + 18 * (5 - entry.commands.length + i);
      putInteger(data, record + 1, 2, command.feature);
      putInteger(data, record + 3, 2, command.count);
      putAddress(data, record + 5, command.lba, plain.includes('commands'));
      data.set([command.device ?? 0x40, command.opcode], record + 11);
      putInteger(data, record + 14, 4, command.milliseconds);
    });
    data[at + 91] = entry.error;
    putInteger(data, at + 92, 2, entry.count ?? 0);
    putAddress(data, at + 94, entry.lba, plain.includes('error'));
    data.set([entry.device ?? 0x40, entry.status ?? 0x51], at + 100);
    data[at + 121] = entry.state ?? 3;
    putInteger(data, at + 122, 2, entry.hours);
  });
  for (let i = 0; i < pages; i++) data[512 * i] = 1;
  data.writeUInt16LE(index, 2);
  data.writeUInt16LE(Math.min(count, 0xffff), 500);
  return withChecksums(data);
}

export function summaryErrorLog({ entries, count = entries.length }, pages = 1) {
  const data = page(pages);
  const putLba = (at, lba) => putInteger(data, at, 4, (BigInt(lba) & 0x0fffffffn) | 0x40000000n);
  data[0] = 1;
  data[1] = fillRing(entries, count, 5 * pages, (entry, slot) => {
    const at = 512 * Math.floor(slot / 5) + 2 + 90 * (slot % 5);
    data.fill(0, at, at + 90);
    entry.commands.forEach((command, i) => {
      const record = at + 12 * (5 - entry.commands.length + i);
      data.set([command.feature, command.count], record + 1);
      putLba(record + 3, command.lba);
      data[record + 7] = command.opcode;
      putInteger(data, record + 8, 4, command.milliseconds);
    });
    data.set([entry.error, entry.count ?? 0], at + 61);
    putLba(at + 63, entry.lba);
    data[at + 67] = entry.status ?? 0x51;
    data[at + 87] = entry.state ?? 3;
    putInteger(data, at + 88, 2, entry.hours);
  });
  data.writeUInt16LE(Math.min(count, 0xffff), 452);
  return withChecksums(data);
}

function putSelfTest(data, at, lbaSize, { type, status, hours, lba = -1 }) {
  data.set([type, status], at);
  putInteger(data, at + 2, 2, hours);
  putInteger(data, at + 5, lbaSize, lba);
}

export function extendedSelfTestLog({ pages = 1, entries, count = entries.length }) {
  const data = page(pages);
  data[0] = 1;
  data.writeUInt16LE(
    fillRing(entries, count, 19 * pages, (entry, slot) =>
      putSelfTest(data, 512 * Math.floor(slot / 19) + 4 + 26 * (slot % 19), 6, entry),
    ),
    2,
  );
  return withChecksums(data);
}

export function smartSelfTestLog({ entries, count = entries.length }) {
  const data = page();
  data[0] = 1;
  data[508] = fillRing(entries, count, 21, (entry, slot) => putSelfTest(data, 2 + 24 * slot, 4, entry));
  return withChecksums(data);
}

export function selectiveLog(spans) {
  const data = page();
  data[0] = 1;
  spans.flat().forEach((lba, i) => putInteger(data, 2 + 8 * i, 8, lba));
  return withChecksums(data);
}

/** By page and offset: a value, or [value, flag byte]. */
export function statistics(pages) {
  const numbers = Object.keys(pages).map(Number);
  const data = page(Math.max(8, ...numbers.map((number) => number + 1)));
  data.set([1, 0, 0, 0, 0, 0, 0, 0, numbers.length + 1, 0, ...numbers]);
  for (const number of numbers) {
    data.set([1, 0, number], 512 * number);
    for (const [offset, entry] of Object.entries(pages[number])) {
      const [value, flags = 0xc0] = [entry].flat();
      putInteger(data, 512 * number + Number(offset), value < 0 ? 1 : 7, value);
      data[512 * number + Number(offset) + 7] = flags;
    }
  }
  return data;
}

/** Rows are [LBA, hours]. */
export function pendingDefects(defects, pages) {
  const data = page(pages);
  data.writeUInt32LE(defects.length);
  defects.forEach(([lba, hours = -1], i) => {
    putInteger(data, 16 + 16 * i, 4, hours);
    putInteger(data, 24 + 16 * i, 8, lba);
  });
  return data;
}

export function identifyDataLog(spec) {
  const data = page(9);
  const VALID = 1n << 63n;
  data.set([1, 0, 0, 0, 0, 0, 0, 0, 4, 0, 1, 3, 5]);
  identifyData(spec).copy(data, 512);
  for (const number of [3, 5]) putInteger(data, 512 * number, 8, VALID | BigInt((number << 16) | 1));
  if (spec.wwn)
    Buffer.from(spec.wwn, 'hex')
      .reverse()
      .copy(data, 3 * 512 + 56);
  putInteger(data, 3 * 512 + 152, 8, VALID | (spec.elements ? 7n : 0n));
  if (spec.elements) putInteger(data, 3 * 512 + 160, 8, VALID | 108_000n);
  ataText(spec.serial, 20).copy(data, 5 * 512 + 8);
  return data;
}

/** Seconds before idle_a, idle_b, idle_c, standby_y and standby_z; 0 is off. */
export function powerConditions(timers) {
  const data = page(2);
  [0, 64, 128, 896, 960].forEach((at, i) => {
    data[at + 1] = timers[i] ? 0xfc : 0xe0;
    putInteger(data, at + 12, 4, 10 * timers[i]);
    putInteger(data, at + 16, 4, [1, 10, 40, 40, 150][i]);
  });
  return data;
}

export function actuatorRanges(blocks) {
  const data = page();
  data[0] = 2;
  for (const i of [0, 1]) {
    data.set([i, 9], 64 + 32 * i);
    putInteger(data, 72 + 32 * i, 8, (i * blocks) / 2);
    putInteger(data, 80 + 32 * i, 8, blocks / 2);
  }
  return data;
}

export function farmLog({ farm, serial, wwn, model }) {
  const data = page(192);
  const put = (frame, offset, value) =>
    value === undefined || putInteger(data, 16384 * frame + offset, 8, BigInt(value) | (3n << 62n));
  const putBytes = (offset, bytes) => {
    for (let i = 0; i < bytes.length; i += 4) put(1, offset + 2 * i, bytes.readUInt32LE(i));
  };
  const [major, minor] = farm.version ?? [4, 41];
  [0x4641524d4552, major, minor, 6, 98304, 16384, 24].forEach((value, i) => put(0, 8 * i, value));
  putBytes(16, ataText(serial.slice(0, 8), 8));
  putBytes(32, Buffer.from(wwn, 'hex').swap16());
  if (major > 1) {
    putBytes(256, ataText(model, 40));
    putBytes(360, Buffer.from(farm.assembled ?? '2146'));
    put(1, 336, 2);
    put(1, 344, 0);
  }
  const fields = {
    1: {
      88: farm.heads.length,
      152: farm.hours,
      160: farm.spindleHours ?? farm.hours - 3,
      168: farm.flyingHours ?? farm.hours - 40,
      176: farm.loads,
      184: farm.cycles,
      192: farm.resets,
    },
    2: { 24: farm.reads, 32: farm.writes, 64: farm.blocksWritten, 72: farm.blocksRead },
    3: {
      16: 0,
      24: 0,
      32: farm.heads.reduce((sum, head) => sum + head.reallocated, 0),
      48: 0,
      56: farm.heads.reduce((sum, head) => sum + (head.candidates ?? 0), 0),
      72: 0,
      112: farm.timeouts,
      136: 0,
    },
    4: {
      16: farm.temperatures[0],
      24: farm.temperatures[2],
      32: farm.temperatures[1],
      104: 60,
      136: farm.humidity,
      160: 12131,
      184: 5046,
    },
    5: { 5576: farm.heliumTripped ? 1 : 0 },
  };
  for (const [frame, values] of Object.entries(fields))
    for (const [offset, value] of Object.entries(values)) put(frame, Number(offset), value);
  farm.heads.forEach((head, i) => {
    put(1, 448 + 8 * i, head.health);
    put(3, 760 + 8 * i, head.unrecoverable ?? 0);
    put(5, 2112 + 8 * i, head.resistance);
    put(5, 5192 + 8 * i, head.reallocated);
    put(5, 5384 + 8 * i, head.candidates ?? 0);
    put(5, 6160 + 8 * i, head.writeSeconds);
  });
  return data;
}
