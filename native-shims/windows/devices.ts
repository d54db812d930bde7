import { MAX_PARALLEL_CALLS } from '../calls.js';
import { OsError, unknownDevice, type Bus, type Device, type DeviceKind } from '../host.js';
import { located, type Location } from '../surroundings.js';
import { once, Surveys } from '../survey.js';
import { kernel32, querying, STRUCTS, within, type Handle } from './kernel32.js';
import { IOCTL } from './layouts.js';
import { driveBehind, lettersByDrive } from './volumes.js';

const {
  STORAGE_PROPERTY_QUERY: QUERY,
  STORAGE_DEVICE_DESCRIPTOR: DESCRIPTOR,
  SCSI_ADDRESS: ADDRESS,
} = STRUCTS;

const DRIVE_NAME = /^(?:[\\/]{2}[.?][\\/]PhysicalDrive|pd)(\d+)$/i;
const LETTER_NAME = /^(?:[\\/]{2}[.?][\\/])?([a-z]):[\\/]?$/i;

/** By STORAGE_BUS_TYPE. */
const BUSES: Record<number, Bus> = { 3: 'sata', 7: 'usb', 8: 'raid', 10: 'sas', 11: 'sata' };
const KINDS: Record<number, DeviceKind> = {
  12: 'removable',
  13: 'removable',
  14: 'virtual',
  15: 'virtual',
  16: 'mapped',
  17: 'nvme',
};

const DESCRIPTOR_CAPACITY = 1024;
const DOS_NAMES_CAPACITY = 1 << 18;
/** The answers come from the driver's memory, so a drive that takes this long has hung it. */
const DESCRIBE_MS = 5000;

const surveys = new Surveys(() => once(lettersByDrive));

export const isDeviceName = (name: string): boolean => DRIVE_NAME.test(name) || LETTER_NAME.test(name);

export async function describe(name: string): Promise<Device> {
  const letter = LETTER_NAME.exec(name)?.[1];
  const number = letter ? await driveBehind(letter) : Number(DRIVE_NAME.exec(name)?.[1]);
  const letters = surveys.for(drivePath(number));
  return { ...(await describeDrive(number)), ...(await letters()).get(number) };
}

export async function discover(): Promise<Device[]> {
  const { queryDosDevice } = await kernel32();
  const names = Buffer.alloc(2 * DOS_NAMES_CAPACITY);
  const length = queryDosDevice(null, names, DOS_NAMES_CAPACITY);
  if (length === 0)
    throw new OsError('failed', 'Windows would not list its devices. Name the drives instead, as in pd0.');
  const numbers = [
    ...names.toString('utf16le', 0, 2 * length).matchAll(/(?<=^|\0)PhysicalDrive(\d+)(?=\0)/gi),
  ].map((match) => Number(match[1]));
  numbers.sort((a, b) => a - b);
  const letters = await lettersByDrive();
  const described = async (number: number) => ({ ...(await describeInTime(number)), ...letters.get(number) });
  const devices: Device[] = [];
  while (numbers.length > 0)
    devices.push(...(await Promise.all(numbers.splice(0, MAX_PARALLEL_CALLS).map(described))));
  return devices;
}

/** A drive that cannot be described is still listed; reading it will say what is wrong. */
function describeInTime(number: number): Promise<Device> {
  const unknown = unknownDevice(drivePath(number));
  const described = describeDrive(number).catch(() => unknown);
  return within(DESCRIBE_MS, described, { ...unknown, unresponsive: true });
}

const drivePath = (number: number) => `\\\\.\\PhysicalDrive${number}`;

function describeDrive(number: number): Promise<Device> {
  return querying(drivePath(number), async (handle) => {
    const device = { ...unknownDevice(drivePath(number)), suspended: handle.isPoweredUp() === false };
    // All zeros asks for the standard StorageDeviceProperty, which the port driver answers from its cache.
    const descriptor = QUERY.create({}, DESCRIPTOR_CAPACITY);
    const described = await handle.control(IOCTL.IOCTL_STORAGE_QUERY_PROPERTY, descriptor).then(
      () => ({ ...device, ...fromDescriptor(descriptor) }),
      () => device,
    );
    // Each USB bridge is an adapter of its own, numbered as it is plugged in, which says nothing of the socket.
    return described.bus === 'usb' ? described : { ...described, location: await portOf(handle) };
  });
}

/** Bus, target and LUN are what Device Manager shows as the drive's location. */
async function portOf(handle: Handle): Promise<Location> {
  const address = ADDRESS.create({ Length: ADDRESS.size });
  try {
    await handle.control(IOCTL.IOCTL_SCSI_GET_ADDRESS, address);
  } catch {
    return located({});
  }
  const adapter = ADDRESS.get(address, 'PortNumber');
  const bus = ADDRESS.get(address, 'PathId');
  const target = ADDRESS.get(address, 'TargetId');
  const lun = ADDRESS.get(address, 'Lun');
  return located({
    name: `port ${adapter}:${bus}:${target}${lun > 0 ? `:${lun}` : ''}`,
    port: `bus ${bus}, target ${target}, LUN ${lun}`,
    controller: `Scsi${adapter}`,
  });
}

function fromDescriptor(descriptor: Buffer): Partial<Device> {
  const text = (
    member: 'VendorIdOffset' | 'ProductIdOffset' | 'ProductRevisionOffset' | 'SerialNumberOffset',
  ) => {
    const offset = DESCRIPTOR.get(descriptor, member);
    const value = offset > 0 ? descriptor.toString('latin1', offset).split('\0')[0]?.trim() : '';
    return value === undefined || value === '' ? null : value;
  };
  const busType = DESCRIPTOR.get(descriptor, 'BusType');
  const bus = BUSES[busType] ?? null;
  const removable = DESCRIPTOR.get(descriptor, 'RemovableMedia') !== 0 && bus === 'usb';
  const model = [text('VendorIdOffset'), text('ProductIdOffset')].filter(Boolean).join(' ');
  return {
    bus,
    kind: KINDS[busType] ?? (removable ? 'removable' : 'disk'),
    label: model
      ? { model, serial: text('SerialNumberOffset'), firmware: text('ProductRevisionOffset') }
      : null,
  };
}
