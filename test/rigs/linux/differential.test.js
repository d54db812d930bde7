import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { randomSas, randomSata } from '../../simulator/random-drives.js';
import { SAS, SATA, SG_LOGS, sides } from './judges/index.js';
import { StandIn } from './stand-in.js';

const seeds = (count) => Array.from({ length: count }, (_, i) => i + 1);

let rig;
beforeAll(async () => (rig = await StandIn.start()));
afterAll(() => rig.stop());

/** hddlog reads its own copy of each drive, all in one run. */
function readAll(make, count) {
  const read = {};
  beforeAll(async () => {
    read.drives = (await rig.json('report', ...seeds(count).map((seed) => rig.attach(make(seed))))).drives;
  });
  return read;
}

describe('hddlog agrees with smartctl on seeded SATA drives', () => {
  const read = readAll(randomSata, 200);
  test.each(seeds(200))('seed %i', async (seed) => {
    const everyEntry = ['-l', 'xerror,999,error', '-l', 'xselftest,999,selftest', '-l', 'defects,999'];
    const { stdout } = await rig.run('smartctl', [
      '-d',
      'sat',
      '-x',
      ...everyEntry,
      '--json',
      rig.attach(randomSata(seed)),
    ]);
    const { ours, theirs } = sides(SATA, JSON.parse(stdout), read.drives[seed - 1]);
    expect(ours).toEqual(theirs);
  });
});

describe('hddlog agrees with smartctl and sg_logs on seeded SAS drives', () => {
  const read = readAll(randomSas, 100);
  test.each(seeds(100))('seed %i', async (seed) => {
    const drive = randomSas(seed);
    const path = rig.attach(drive);
    const pages = await rig.shell('for page in 0x06 0x0d 0x15,1 0x19; do sg_logs -p $page "$1"; done', path);
    const fromPages = sides(SG_LOGS, pages.stdout, read.drives[seed - 1]);
    expect(fromPages.ours).toEqual(fromPages.theirs);

    drive.spec.pending = undefined;
    const { stdout } = await rig.run('smartctl', ['-d', 'scsi', '-x', '--json', path]);
    const { ours, theirs } = sides(SAS, JSON.parse(stdout), read.drives[seed - 1]);
    expect(ours).toEqual(theirs);
  });
});
