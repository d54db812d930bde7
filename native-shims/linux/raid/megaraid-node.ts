/** One character device serves every MegaRAID controller, and neither the kernel nor udev makes a node for it. */
import { constants, statSync } from 'node:fs';
import { join } from 'node:path';
import { getSystemErrorName } from 'node:util';
import { lazyBinding } from '../../calls.js';
import { OsError } from '../../host.js';
import { attempt, deviceNumber, linesOf } from '../attributes.js';
import { controllerError } from './ioctl.js';

/** The name that smartctl and the vendor's tools use. */
const USUAL_NAME = 'megaraid_sas_ioctl_node';

const libc = lazyBinding((koffi) => {
  const library = koffi.load(null);
  type Mknod = (path: string, mode: number, device: number) => number;
  // glibc before 2.33 exports only the versioned form, whose version is 1 on 32-bit processors and else 0.
  const versioned = (): Mknod => {
    const xmknod = library.func('int __xmknod(int, const char *, unsigned int, uint64_t *)');
    const version = koffi.sizeof('void *') === 4 ? 1 : 0;
    return (path, mode, device) => xmknod(version, path, mode, [device]) as number;
  };
  return {
    mknod:
      attempt(() => library.func('int mknod(const char *, unsigned int, uint64_t)') as Mknod) ?? versioned(),
    errno: () => koffi.errno(),
  };
});

/** The driver's number can change when it is loaded again. A node with an old one now opens something else, and is left alone. */
export async function megaraidNode(proc: string, dev: string): Promise<string> {
  const line = linesOf(proc, 'devices').find((it) => it.endsWith(' megaraid_sas_ioctl'));
  if (!line)
    throw new OsError(
      'failed',
      '/proc/devices does not list megaraid_sas_ioctl, so the RAID controller cannot be reached.',
    );
  const major = parseInt(line, 10);
  const isRight = (path: string) => {
    const stats = attempt(() => statSync(path, { bigint: true }));
    return stats && stats.isCharacterDevice() && deviceNumber(stats.rdev).startsWith(`${major}:`);
  };
  const usual = join(dev, USUAL_NAME);
  const path = isRight(usual) === false ? `${usual}.${major}` : usual;
  if (isRight(path)) return path;

  const { mknod, errno } = await libc();
  const code =
    mknod(path, constants.S_IFCHR | 0o600, major << 8) < 0 ? getSystemErrorName(-errno()) : undefined;
  // Another run may have been quicker.
  if (isRight(path)) return path;
  if (code === 'EACCES' || code === 'EPERM') throw controllerError(code);
  throw new OsError(
    'failed',
    `The node ${path} could not be made (${code ?? 'it vanished'}). \`mknod -m 600 ${path} c ${major} 0\` makes it.`,
  );
}
