import { OsError, unknownDevice } from '../../native-shims/host.js';
import { currentHost } from '../../native-shims/index.js';
import { hostError, ioctlError } from '../../native-shims/linux/errors.js';
import { SataDrive } from './sata-drive.js';
import { Translator } from './translator.js';

export const asScsiDevice = (drive) => (drive instanceof SataDrive ? new Translator(drive) : drive);

/** What Linux would have cached of a drive on a SATA port or a SAS HBA. */
export function sysfsView(drive) {
  const device = asScsiDevice(drive);
  if (device instanceof Translator)
    return { bus: 'sata', cached: { inquiry: device.inquiry, ataPage: device.ataPage } };
  return {
    bus: 'sas',
    cached: {
      inquiry: device.inquiry,
      serialPage: device.productPages[0x80],
      identifiersPage: device.productPages[0x83],
    },
  };
}

/**
 * A machine with simulated drives and the real file system. `drives` gives, by path, a drive or
 * `{ drive, ...what the OS knows of it }`; `openError` makes its open fail.
 */
export function simulatedHost(drives) {
  const entry = (path) => {
    const found = drives[path];
    if (!found) throw new OsError('missing', 'There is no such device.');
    return found.scsi || found instanceof SataDrive ? { drive: found } : found;
  };
  const describe = (path) => {
    const { drive: _drive, openError: _openError, ...known } = entry(path);
    return { ...unknownDevice(path), ...known };
  };
  const opened = [];
  return {
    ...currentHost(),
    opened,
    isDevice: (name) => name.startsWith('/dev/'),
    describe: async (path) => describe(path),
    discover: async () => Object.keys(drives).map(describe),
    arrays: async () => [],
    defaultConfigFile: () => '/no/such/hddlog.json',
    ...(process.platform === 'win32' && { securePrivateDirectory: async () => undefined }),
    async open({ path }) {
      opened.push(path);
      const { drive, openError } = entry(path);
      if (openError) throw openError;
      const device = asScsiDevice(drive);
      return {
        channels: [{ kind: 'scsi', name: 'simulated', send: (request) => deliver(device, request) }],
        close: async () => {},
      };
    },
  };
}

async function deliver(device, { cdb, payload, length, direction }) {
  const reply = device.scsi(cdb, payload);
  if (reply.hang)
    return (
      reply.hang.then?.(() => ({ status: 8, sense: Buffer.alloc(0), data: Buffer.alloc(0) })) ??
      new Promise(() => {})
    );
  if (reply.errno) throw ioctlError(reply.errno);
  if (reply.host) throw hostError(reply.host);
  const data =
    direction === 'in' && reply.data ? Buffer.from(reply.data.subarray(0, length)) : Buffer.alloc(0);
  return { status: reply.status, sense: reply.sense ?? Buffer.alloc(0), data };
}
