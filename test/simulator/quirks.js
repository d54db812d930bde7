// Simulated drives and adapters that misbehave as real ones are known to. Each call gives a new one.
import { loggedError, sas, sata } from './drives.js';
import { fixedSense, good, INVALID_FIELD, refusal } from './scsi.js';
import { Translator } from './translator.js';

const withFaults = (drive, faults) => Object.assign(drive, { faults });
const each = (names, reply) => Object.fromEntries(names.map((name) => [name, reply]));

/** An older drive or an SSD: no status of its heads. */
const plain = (changes) => sata({ elements: undefined, majorVersion: 8, ...changes });

/** A SAS drive that will not read or write. It `tells` REQUEST SENSE so too, and its logs read unless it is `dead`. */
export function unusable(code, { tells = true, dead = false } = {}) {
  const drive = sas({ grown: 0 });
  const scsi = drive.scsi.bind(drive);
  const answers = dead ? [0x03, 0x12] : [0x03, 0x12, 0x1a, 0x1c, 0x37, 0x4d, 0xa3, 0xb7];
  drive.scsi = (cdb) => (answers.includes(cdb[0]) ? scsi(cdb) : refusal(...code));
  return withFaults(drive, tells ? { sense: good(fixedSense(...code)) } : {});
}

/** A SAS drive in standby that, once woken, answers its next commands with these qualifiers of "not ready". */
export function slowToStart(qualifiers) {
  const drive = sas({ standby: true });
  const scsi = drive.scsi.bind(drive);
  drive.scsi = (cdb) =>
    [0x03, 0x12].includes(cdb[0]) || qualifiers.length === 0
      ? scsi(cdb)
      : refusal(2, 0x04, qualifiers.shift());
  return drive;
}

export const bridge = (drive, options) => new Translator(drive, { vendor: 'BRIDGE', ...options });

export const refusingNonData = (drive, reply = INVALID_FIELD) =>
  bridge(drive, { refuses: ({ protocol }) => protocol === 3, refusal: reply });

/** Puts an error's sense key on the registers that it was asked for. */
export function withFalseSenseKey(drive, key = 4, options = {}) {
  const adapter = bridge(drive, { sense: 'descriptor', ...options });
  const sense = adapter.sense.bind(adapter);
  adapter.sense = (reply, failed, extended) => {
    const bytes = sense(reply, failed, extended);
    if (!failed) bytes.set([key, 0, 0], 1);
    return bytes;
  };
  return adapter;
}

/** Carries the first sector of a PIO transfer, and gives it again for each of the rest. */
export function singleSectorBridge(drive) {
  const adapter = bridge(drive);
  const scsi = adapter.scsi.bind(adapter);
  adapter.scsi = (cdb, payload) => {
    const reply = scsi(cdb, payload);
    const isPio = cdb[0] === 0x85 && cdb[1] >> 1 === 4;
    return isPio && reply.data
      ? { ...reply, data: Buffer.alloc(reply.data.length, reply.data.subarray(0, 512)) }
      : reply;
  };
  return adapter;
}

/** What Linux's uas driver leaves of a Seagate enclosure: no ATA command, and two log pages. */
export function seagateEnclosure(exception) {
  const pages = sas({ exception });
  const adapter = bridge(sata(), { vendor: 'Seagate', product: 'Expansion', refuses: () => true });
  const scsi = adapter.scsi.bind(adapter);
  return Object.assign(adapter, { pages, scsi: (cdb) => (cdb[0] === 0x4d ? pages.scsi(cdb) : scsi(cdb)) });
}

const TIMED_OUT = { host: 0x03 };

export const hangingOn = (drive, ...names) =>
  withFaults(drive, each(names, drive.execute ? { transport: TIMED_OUT } : TIMED_OUT));

export const freezingOnDirectory = (model) =>
  hangingOn(
    plain({ model, rpm: 1, errors: { entries: [loggedError(9, 4096, 0x04)] } }),
    'log 00',
    'smart-log 00',
  );

export const samsungF4 = (model = 'SAMSUNG HD204UI') => plain({ model, firmware: '1AQ10001' });

export const blankExtendedLog = () =>
  withFaults(plain({ errors: { entries: [loggedError(9, 4096)] } }), {
    'log 03': { data: Buffer.alloc(512) },
  });

export const micron = () =>
  plain({
    model: 'Micron_5300_MTFDDAK960TDS',
    rpm: 1,
    vendorLogA6: 8000,
    errors: { pages: 16_383, entries: [loggedError(9, 4096), loggedError(10, 8192)] },
    selfTests: { pages: 3449, entries: [{ type: 1, status: 0, hours: 11 }] },
  });

/** As WD's Caviar Black writes them. */
export const plainAddresses = () =>
  plain({
    model: 'WDC WD1001FALS-00J7B0',
    blocks: 1_953_525_168,
    errors: { entries: [loggedError(9, 255_042_384)], plain: ['error', 'commands'] },
  });

export const locked = () =>
  withFaults(
    sata({ security: 0x07 }),
    each(['log e0', 'smart-log e0', 'write-log', 'smart-write-log', 'gpes'], { status: 0x51, error: 0x04 }),
  );
