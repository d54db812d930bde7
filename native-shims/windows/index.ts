import { closeSync, constants, openSync } from 'node:fs';
import { join } from 'node:path';
import type { Host } from '../host.js';
import { describe, discover, isDeviceName } from './devices.js';
import { CURRENT_PROCESS, kernel32 } from './kernel32.js';
import { openPort } from './pass-through.js';
import { securePrivateDirectory } from './private-directory.js';

/** libuv's UV_FS_O_EXLOCK: open with no sharing. */
const EXCLUSIVE = 0x10000000;

const defaultStateDirectory = () => join(process.env.ProgramData ?? 'C:\\ProgramData', 'hddlog');

export const windowsHost: Host = {
  isDevice: isDeviceName,
  describe,
  discover,
  open: openPort,
  arrays: () => Promise.resolve([]),

  defaultStateDirectory,
  // The one place in ProgramData that is known to be closed to other users.
  defaultConfigFile: () => join(defaultStateDirectory(), 'hddlog.json'),
  securePrivateDirectory,

  tryLock: (path) =>
    Promise.resolve().then(() => {
      try {
        const descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT | EXCLUSIVE);
        return () => {
          closeSync(descriptor);
        };
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EBUSY') return null;
        throw error;
      }
    }),

  async exitNow(status) {
    (await kernel32()).terminateProcess(CURRENT_PROCESS, status);
  },
};
