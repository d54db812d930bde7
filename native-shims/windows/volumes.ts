/** Drive letters. The volume manager knows where each lies; asking it mounts nothing and reads no drive. */
import { OsError } from '../host.js';
import type { Surroundings } from '../surroundings.js';
import { kernel32, querying, STRUCTS, within } from './kernel32.js';
import { IOCTL } from './layouts.js';

const { VOLUME_DISK_EXTENTS: EXTENTS } = STRUCTS;

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'.split('');
const MAX_EXTENTS = 64;
const TARGET_CAPACITY = 1024;
/** Opening a network share, an optical drive or a `subst` could wait for something else. */
const LOCAL_VOLUME = /^\\Device\\HarddiskVolume\d+\0/i;
/** A volume on a hung drive must not cost the others their reading. */
const ANSWER_MS = 2000;

interface Extent {
  drive: number;
  startByte: number;
  sizeBytes: number;
}

function extentsOf(letter: string): Promise<Extent[]> {
  return querying(`\\\\.\\${letter}:`, async (handle) => {
    const extentSize = EXTENTS.size - EXTENTS.members['Extents[0].DiskNumber'].offset;
    const reply = EXTENTS.create({}, MAX_EXTENTS * extentSize);
    await handle.control(IOCTL.IOCTL_VOLUME_GET_VOLUME_DISK_EXTENTS, reply).catch(() => undefined);
    const count = Math.min(EXTENTS.get(reply, 'NumberOfDiskExtents'), MAX_EXTENTS);
    return Array.from({ length: count }, (_, i) => {
      const shifted = reply.subarray(i * extentSize);
      return {
        drive: EXTENTS.get(shifted, 'Extents[0].DiskNumber'),
        startByte: Number(EXTENTS.bytes(shifted, 'Extents[0].StartingOffset').readBigInt64LE()),
        sizeBytes: Number(EXTENTS.bytes(shifted, 'Extents[0].ExtentLength').readBigInt64LE()),
      };
    });
  });
}

export async function driveBehind(letter: string): Promise<number> {
  const [drive, ...others] = new Set((await extentsOf(letter)).map((extent) => extent.drive));
  if (drive === undefined)
    throw new OsError(
      'missing',
      `${letter}: is not on a local disk. \`hddlog list\` shows the drives of this host.`,
    );
  if (others.length > 0) {
    throw new OsError(
      'failed',
      `${letter}: spans several drives. Name them instead: ${[drive, ...others].map((n) => `pd${n}`).join(' ')}.`,
    );
  }
  return drive;
}

type Letters = Pick<Surroundings, 'usedBy' | 'partitions'>;

export async function lettersByDrive(): Promise<Map<number, Letters>> {
  const { queryDosDevice } = await kernel32();
  const target = Buffer.alloc(2 * TARGET_CAPACITY);
  const isLocal = (letter: string) =>
    LOCAL_VOLUME.test(
      target.toString('utf16le', 0, 2 * queryDosDevice(`${letter}:`, target, TARGET_CAPACITY)),
    );
  const volumes = await Promise.all(
    LETTERS.filter(isLocal).map(async (letter) => {
      const extents = extentsOf(letter).catch(() => []);
      return { name: `${letter}:`, extents: await within(ANSWER_MS, extents, []) };
    }),
  );

  const drives = new Map<number, Letters>();
  for (const { name, extents } of volumes) {
    for (const { drive, startByte, sizeBytes } of extents) {
      const letters = drives.get(drive) ?? { usedBy: [], partitions: [] };
      drives.set(drive, letters);
      if (letters.usedBy.at(-1)?.name !== name) letters.usedBy.push({ kind: 'mount', name, state: null });
      letters.partitions.push({ name, startByte, sizeBytes });
    }
  }
  return drives;
}
