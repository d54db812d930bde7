/** Puts a refusal into words: which layer said no, and what to do next. */
import type { DeviceKind, OsError } from '../../native-shims/host.js';
import { Failure, Gone } from '../common/failure.js';
import { SENSE_KEY } from '../common/sense.js';
import type { Command, Refused } from '../transport/command.js';
import { describeCondition, scsiCondition, senseOf } from './condition.js';
import type { Adapter, Connection } from './connection.js';
import { abilitiesOf } from './medium.js';
import { notCovered } from './not-covered.js';

/** hddlog would not ask. For the exit status that is as if the drive lacked the log, but the reason is always shown. */
export class Withheld extends Failure {
  constructor(message: string) {
    super('unsupported', message);
  }
}

export const asleep = (how: string): Failure =>
  new Failure('asleep', `${how}, and hddlog left it asleep. Add --wake to spin it up.`);

export const shortReply = ({ name, length }: Command, data: Buffer): Failure =>
  new Failure('corrupt', `${name}: the reply is short, with ${data.length} of ${length} bytes.`);

export function failureOf(command: Command, reply: Refused, connection: Connection): Failure {
  const { adapter } = connection;
  const { live, noun } = abilitiesOf(connection);
  switch (reply.outcome) {
    case 'unsupported':
      return new Failure('unsupported', `The drive does not support ${command.name} (${reply.detail}).`);
    case 'blocked':
    case 'no-translator':
      return blockedCommand(command, reply, adapter);
    case 'absent':
      return new Failure(
        'unsupported',
        live ? `${command.name} was left out by --skip.` : `This ${noun} holds no reply to ${command.name}.`,
      );
    case 'not-scsi':
      return notScsi(reply.detail, adapter.kind);
    case 'stopped':
      return new Failure(
        'asleep',
        `The drive is stopped (${reply.detail}), and hddlog never starts one. \`sg_start\` does.`,
      );
    case 'denied':
      return new Failure('denied', reply.detail);
    case 'timeout':
      return new Failure('timeout', `${reply.detail} The command was ${command.name}.`);
    case 'late':
      return new Failure('failed', reply.detail);
    case 'withheld':
      return new Withheld(reply.detail);
    case 'gone':
      return new Gone(reply.detail);
    case 'failed': {
      const condition = command.protocol === 'scsi' ? scsiCondition(senseOf(reply)) : null;
      // A hardware error may be of this command alone.
      const isLasting = condition && senseOf(reply)?.key !== SENSE_KEY.hardwareError;
      return new Failure(
        'failed',
        `${command.name}: ${isLasting ? describeCondition(condition) : reply.detail}`,
      );
    }
  }
}

export function failureToOpen({ fault, message }: OsError): Failure {
  if (fault === 'not-scsi') return notScsi(message, 'disk');
  if (fault === 'missing' || fault === 'gone') return new Gone(message);
  if (fault === 'refused' || fault === 'unexplained')
    return new Failure('blocked', `The device would not open: ${message}. Try another adapter or driver.`);
  return new Failure(fault === 'denied' || fault === 'timeout' ? fault : 'failed', message);
}

function notScsi(detail: string, kind: DeviceKind): Failure {
  if (kind !== 'disk') return notCovered(kind);
  return new Failure(
    'unsupported',
    `${detail} NVMe, virtio and optical devices are not covered; \`hddlog list\` shows the drives that are.`,
  );
}

const adapterName = ({ bus, usb }: Adapter) =>
  bus === 'usb' ? `The USB bridge${usb ? ` (${usb.id})` : ''}` : 'The adapter';

const DIRECTLY = 'Connect the drive to a SATA port or a SAS HBA.';

function blockedCommand(command: Command, reply: Refused, adapter: Adapter): Failure {
  const kind =
    command.protocol === 'scsi'
      ? ''
      : command.dma
        ? ', a DMA command'
        : command.extended
          ? ', a 48-bit command'
          : '';
  return new Failure(
    'blocked',
    `${adapterName(adapter)} would not carry ${command.name}${kind} (${reply.detail}). The drive may well support it. ${DIRECTLY}`,
  );
}

/** No ATA command gets through at all. */
export function blockedAdapter(reply: Refused, adapter: Adapter): Failure {
  const quirk = (id: string) =>
    `boot with usb-storage.quirks=${id}:u (or write ${id}:u to /sys/module/usb_storage/parameters/quirks) and replug the drive`;
  if (adapter.usb?.driver === 'uas') {
    return new Failure(
      'blocked',
      `${adapterName(adapter)} passes no ATA commands under Linux's uas driver, which blocks them for Seagate enclosures and some others. To use the usb-storage driver instead, ${quirk(adapter.usb.id)}.`,
    );
  }
  // Without sysfs, as in a container, the driver's name is not known.
  const perhapsUas =
    adapter.bus === null ? ` If it is a USB enclosure under Linux's uas driver, ${quirk('VID:PID')}.` : '';
  return new Failure(
    'blocked',
    `${adapterName(adapter)} passes no ATA commands to the drive (${reply.detail}). ${DIRECTLY}${perhapsUas}`,
  );
}
