// What every simulated SCSI device needs. A reply is { status, sense, data }, or { errno }, { host } or { hang }.

export const good = (data = Buffer.alloc(0)) => ({ status: 0, data });

export const fixedSense = (key, asc, ascq) =>
  Buffer.from([0x70, 0, key, 0, 0, 0, 0, 10, 0, 0, 0, 0, asc, ascq, 0, 0, 0, 0]);

export const refusal = (key, asc, ascq = 0) => ({ status: 2, sense: fixedSense(key, asc, ascq) });

export const UNKNOWN_OPCODE = refusal(5, 0x20);
export const INVALID_FIELD = refusal(5, 0x24);

export const bigEndian = (size, value) =>
  Buffer.from(
    BigInt.asUintN(8 * size, BigInt(value))
      .toString(16)
      .padStart(2 * size, '0'),
    'hex',
  );

/** Joins byte values, arrays, Buffers and Latin-1 strings. */
export const bytes = (...parts) =>
  Buffer.concat(
    parts.map((part) => (typeof part === 'number' ? Buffer.from([part]) : Buffer.from(part, 'latin1'))),
  );

export const inquiryData = ({ type = 0, version = 6, vendor, product, revision }) =>
  bytes(
    type,
    0,
    version,
    2,
    31,
    0,
    0,
    2,
    vendor.padEnd(8).slice(0, 8),
    product.padEnd(16).slice(0, 16),
    revision.padEnd(4).slice(0, 4),
  );

export const framed = (first, second, body) => bytes(first, second, bigEndian(2, body.length), body);
