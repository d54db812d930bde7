import { close, constants, open } from 'node:fs';
import { getSystemErrorName, promisify } from 'node:util';
import { CStruct, POINTER_SIZE, zeroed, type PointerSize } from '../c-struct.js';
import { callAsync, counted, lazyBinding } from '../calls.js';
import type { Device, Port, ScsiRequest, ScsiResult } from '../host.js';
import { driverError, hostError, ioctlError, openError } from './errors.js';

const SG_IO = 0x2285;
const INTERFACE_ID = 'S'.charCodeAt(0);
const DIRECTIONS = { none: -1, out: -2, in: -3 };
/** SCSI_SENSE_BUFFERSIZE: all that the kernel keeps. */
const SENSE_CAPACITY = 96;
const DRIVER_SENSE = 0x08;
/** aacraid (07h) and Hyper-V (0Ah) flag a command that the drive failed, and still return its sense data. */
const HOST_STATUSES_WITH_SENSE = [0x07, 0x0a];

/** `struct sg_io_hdr` of `scsi/sg.h`. */
export const sgIoHeader = (pointerSize: PointerSize) =>
  new CStruct(
    {
      interface_id: 4,
      dxfer_direction: 4,
      cmd_len: 1,
      mx_sb_len: 1,
      iovec_count: 2,
      dxfer_len: 4,
      dxferp: 'pointer',
      cmdp: 'pointer',
      sbp: 'pointer',
      timeout: 4,
      flags: 4,
      pack_id: 4,
      usr_ptr: 'pointer',
      status: 1,
      masked_status: 1,
      msg_status: 1,
      sb_len_wr: 1,
      host_status: 2,
      driver_status: 2,
      resid: 4,
      duration: 4,
      info: 4,
    },
    pointerSize,
  );

const HEADER = sgIoHeader(POINTER_SIZE);

export const libc = lazyBinding((koffi) => ({
  // Declared with fixed arguments, because koffi cannot call a variadic function asynchronously.
  ioctl: koffi.load(null).func('int ioctl(int, unsigned long, void *)'),
  errno: () => koffi.errno(),
  addressOf: (buffer: Buffer) => (buffer.length > 0 ? koffi.address(buffer) : 0n),
}));

/** Closing a disk that was open for writing makes udev probe the medium, which spins the drive up. */
export const openNode = (path: string): Promise<number> =>
  counted(promisify(open)(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY));

export async function openPort(device: Device): Promise<Port> {
  const descriptor = await openNode(device.path).catch((error: unknown) => {
    throw openError(error);
  });
  return {
    channels: [{ kind: 'scsi', name: 'SG_IO', send: (request) => sendSgIo(descriptor, request) }],
    // Closing a disk waits for any error recovery on it.
    close: () => counted(promisify(close)(descriptor)),
  };
}

async function sendSgIo(descriptor: number, request: ScsiRequest): Promise<ScsiResult> {
  const { ioctl, errno, addressOf } = await libc();
  const sense = zeroed(SENSE_CAPACITY);
  const data = Buffer.alloc(request.length);
  request.payload?.copy(data);
  const header = HEADER.create({
    interface_id: INTERFACE_ID,
    dxfer_direction: DIRECTIONS[request.direction],
    cmd_len: request.cdb.length,
    mx_sb_len: sense.length,
    dxfer_len: data.length,
    dxferp: addressOf(data),
    cmdp: addressOf(request.cdb),
    sbp: addressOf(sense),
    timeout: Math.ceil(request.timeoutSeconds * 1000),
  });

  const { result, errorCode } = await callAsync(ioctl, [descriptor, SG_IO, header], errno, [
    request.cdb,
    sense,
    data,
  ]);
  if (result < 0) throw ioctlError(getSystemErrorName(-errorCode));

  const senseLength = HEADER.get(header, 'sb_len_wr');
  const hostStatus = HEADER.get(header, 'host_status');
  const driverStatus = HEADER.get(header, 'driver_status') & 0x0f;
  if (hostStatus !== 0 && !(senseLength > 0 && HOST_STATUSES_WITH_SENSE.includes(hostStatus)))
    throw hostError(hostStatus);
  if (driverStatus !== 0 && driverStatus !== DRIVER_SENSE) throw driverError(driverStatus);

  const notTransferred = Math.min(Math.max(HEADER.get(header, 'resid') | 0, 0), data.length);
  return {
    status: HEADER.get(header, 'status'),
    sense: sense.subarray(0, senseLength),
    data: data.subarray(0, request.direction === 'in' ? data.length - notTransferred : 0),
  };
}
