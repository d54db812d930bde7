import { closeSync, constants, mkdirSync, openSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { lazyBinding } from './calls.js';
import { OsError, type Host } from './host.js';

const LOCK_EXCLUSIVE = 2;
const LOCK_NONBLOCKING = 4;

// Null means this process, which finds the C library under glibc and musl alike.
const libc = lazyBinding((koffi) => {
  const library = koffi.load(null);
  return {
    flock: library.func('int flock(int, int)') as (descriptor: number, operation: number) => number,
    exit: library.func('void _exit(int)') as (status: number) => void,
    errno: () => koffi.errno(),
    wouldBlock: koffi.os.errno.EWOULDBLOCK,
  };
});

const noPassThrough = () =>
  Promise.reject(
    new OsError(
      'failed',
      'Drives can be read on Linux and Windows only. Captures and dumps work on any system.',
    ),
  );

/** What every Unix has. On its own it handles files but reaches no drive. */
export const posixHost: Host = {
  isDevice(name) {
    try {
      const stats = statSync(name);
      return stats.isBlockDevice() || stats.isCharacterDevice();
    } catch {
      return name.startsWith('/dev/') && !name.startsWith('/dev/shm/');
    }
  },
  describe: noPassThrough,
  discover: noPassThrough,
  open: noPassThrough,
  arrays: () => Promise.resolve([]),

  defaultStateDirectory() {
    if (process.geteuid?.() === 0) return '/var/lib/hddlog';
    const base = process.env.XDG_STATE_HOME ?? '';
    return join(isAbsolute(base) ? base : join(homedir(), '.local', 'state'), 'hddlog');
  },

  defaultConfigFile: () => '/etc/hddlog.json',

  securePrivateDirectory: (path) =>
    Promise.resolve().then(() => {
      mkdirSync(path, { recursive: true, mode: 0o700 });
      const { uid, gid, mode } = statSync(path);
      const writableByOthers = mode & 0o002 || (mode & 0o020 && gid !== process.getegid?.());
      if (uid !== 0 && uid !== process.geteuid?.()) throw new Error('it belongs to another user');
      if (writableByOthers) throw new Error('other users can write to it');
    }),

  async tryLock(path) {
    const { flock, errno, wouldBlock } = await libc();
    const descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT | constants.O_NOFOLLOW, 0o600);
    const release = () => {
      closeSync(descriptor);
    };
    if (flock(descriptor, LOCK_EXCLUSIVE | LOCK_NONBLOCKING) === 0) return release;
    const code = errno();
    release();
    if (code === wouldBlock) return null;
    throw new Error(`its file system cannot lock files, errno ${code}`);
  },

  async exitNow(status) {
    (await libc()).exit(status);
  },
};
