import { POINTER_SIZE } from '../c-struct.js';
import { callAsync, lazyBinding } from '../calls.js';
import { win32Error } from './errors.js';
import { windowsStructs } from './layouts.js';

export const STRUCTS = windowsStructs(POINTER_SIZE);

/** An open with no access can query a drive, needs no elevation and does not spin it up. */
export const ACCESS = { queryOnly: 0, readWrite: 0xc0000000 };

/** What GetCurrentProcess returns. */
export const CURRENT_PROCESS = -1;

const SHARE_READ_WRITE = 3;
const OPEN_EXISTING = 3;
const INVALID_HANDLE = -1;

// Handles are declared as intptr_t, so that INVALID_HANDLE_VALUE reads as -1.
export const kernel32 = lazyBinding((koffi) => {
  const library = koffi.load('kernel32.dll');
  const declare = (result: string, name: string, parameters: string) =>
    library.func(`${result} __stdcall ${name}(${parameters})`);
  return {
    lastError: declare('uint32_t', 'GetLastError', '') as () => number,
    createFile: declare(
      'intptr_t',
      'CreateFileW',
      'str16, uint32_t, uint32_t, void *, uint32_t, uint32_t, intptr_t',
    ),
    closeHandle: declare('int', 'CloseHandle', 'intptr_t'),
    deviceIoControl: declare(
      'int',
      'DeviceIoControl',
      'intptr_t, uint32_t, void *, uint32_t, void *, uint32_t, void *, void *',
    ),
    getDevicePowerState: declare('int', 'GetDevicePowerState', 'intptr_t, void *') as (
      handle: number,
      on: Buffer,
    ) => number,
    queryDosDevice: declare('uint32_t', 'QueryDosDeviceW', 'str16, void *, uint32_t') as (
      name: string | null,
      names: Buffer,
      capacity: number,
    ) => number,
    createDirectory: declare('int', 'CreateDirectoryW', 'str16, void *') as (
      path: string,
      security: Buffer,
    ) => number,
    getFileAttributes: declare('uint32_t', 'GetFileAttributesW', 'str16') as (path: string) => number,
    localFree: declare('void *', 'LocalFree', 'void *') as (memory: unknown) => unknown,
    terminateProcess: declare('int', 'TerminateProcess', 'intptr_t, uint32_t') as (
      process: number,
      status: number,
    ) => number,
    addressOf: (buffer: Buffer) => koffi.address(buffer),
  };
});

export interface Handle {
  /** DeviceIoControl with one buffer for input and output. `pointedTo` is any memory that the buffer points at. */
  control(code: number, buffer: Buffer, pointedTo?: Buffer[]): Promise<void>;
  /** Null if Windows will not say. */
  isPoweredUp(): boolean | null;
  close(): Promise<void>;
}

export async function openHandle(path: string, access: number): Promise<Handle> {
  const { createFile, deviceIoControl, getDevicePowerState, closeHandle, lastError } = await kernel32();
  const opened = await callAsync(
    createFile,
    [path, access, SHARE_READ_WRITE, null, OPEN_EXISTING, 0, 0],
    lastError,
  );
  const handle = opened.result;
  if (handle === INVALID_HANDLE) throw win32Error(opened.errorCode);
  return {
    async control(code, buffer, pointedTo) {
      const returned = Buffer.alloc(4);
      const args = [handle, code, buffer, buffer.length, buffer, buffer.length, returned, null];
      const { result, errorCode } = await callAsync(deviceIoControl, args, lastError, pointedTo);
      if (result === 0) throw win32Error(errorCode);
    },
    isPoweredUp() {
      // Set beforehand, for drivers that report success and say nothing.
      const on = Buffer.alloc(4, 1);
      return getDevicePowerState(handle, on) === 0 ? null : on.readUInt32LE() !== 0;
    },
    async close() {
      await callAsync(closeHandle, [handle], lastError);
    },
  };
}

/** Opens a device for questions that its driver answers from memory. */
export async function querying<T>(path: string, query: (handle: Handle) => Promise<T>): Promise<T> {
  const handle = await openHandle(path, ACCESS.queryOnly);
  try {
    return await query(handle);
  } finally {
    await handle.close();
  }
}

/** For a question that a hung drive may leave unanswered. The call itself goes on. */
export async function within<T>(milliseconds: number, work: Promise<T>, late: T): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<T>((resolve) => (timer = setTimeout(resolve, milliseconds, late)));
  return Promise.race([work, timeout]).finally(() => {
    clearTimeout(timer);
  });
}
