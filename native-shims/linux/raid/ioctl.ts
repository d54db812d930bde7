import { close } from 'node:fs';
import { getSystemErrorName, promisify } from 'node:util';
import { callAsync, counted } from '../../calls.js';
import { OsError, type OsFault } from '../../host.js';
import { libc, openNode } from '../sg-io.js';

/**
 * Makes one ioctl on a node, and gives its argument as the driver left it.
 * A buffer whose address `build` asks for is kept for as long as the kernel may write to it.
 */
export type Ioctl = (
  node: string,
  request: number,
  build: (addressOf: AddressOf) => Buffer,
) => Promise<Buffer>;

export type AddressOf = (buffer: Buffer) => bigint;

const DENIED: [OsFault, string] = [
  'denied',
  'Linux denied access to the RAID controller. Run hddlog as root; a container also needs CAP_SYS_ADMIN for MegaRAID, or CAP_SYS_RAWIO for Smart Array, and the device.',
];

/** None of these says that a drive is gone or hung: they are the controller's. */
const ERRORS: Record<string, [OsFault, string]> = {
  EACCES: DENIED,
  EPERM: DENIED,
  EBUSY: ['disturbed', 'The RAID controller was being reset. Try again.'],
  EINTR: ['disturbed', 'A signal interrupted the command. Try again.'],
  EAGAIN: ['busy', 'The RAID controller is busy. Try again later.'],
  EINVAL: ['refused', "the RAID controller's driver rejected the request (EINVAL)"],
};

export function controllerError(code = 'no code'): OsError {
  return new OsError(
    ...(ERRORS[code] ?? [
      'failed',
      `Linux could not reach the RAID controller (${code}). See the kernel log (dmesg).`,
    ]),
  );
}

export const nativeIoctl: Ioctl = async (node, request, build) => {
  const { ioctl, errno, addressOf } = await libc();
  const pointedTo: Buffer[] = [];
  const argument = build((buffer) => {
    pointedTo.push(buffer);
    return addressOf(buffer);
  });
  const descriptor = await openNode(node).catch((error: unknown) => {
    throw controllerError((error as NodeJS.ErrnoException).code);
  });
  try {
    const { result, errorCode } = await callAsync(ioctl, [descriptor, request, argument], errno, pointedTo);
    if (result < 0) throw controllerError(getSystemErrorName(-errorCode));
    return argument;
  } finally {
    await counted(promisify(close)(descriptor));
  }
};

/** `_IOWR` of `asm/ioctl.h`. */
export const readWriteRequest = (type: string, number: number, size: number): number =>
  0xc0000000 + size * 0x10000 + type.charCodeAt(0) * 0x100 + number;
