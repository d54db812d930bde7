import type { AtaDrive } from '../drive/ata-drive.js';
import type { Protocol } from '../drive/connection.js';
import type { Drive } from '../drive/contact.js';
import {
  extendedSelfTestLog,
  extendedSelfTestLogPart,
  extendedSelfTestPages,
  MOST_SELF_TEST_PAGES,
  selectiveSelfTestLog,
  smartSelfTestLog,
  type SelectiveSelfTest,
} from '../logs/ata/self-tests.js';
import type { LastSelfTest, SelfTestMinutes } from '../logs/ata/smart-data.js';
import { selfTestsPage } from '../logs/scsi/self-tests.js';
import type { SelfTest } from '../logs/self-test.js';
import { LOG } from '../transport/ata-commands.js';
import { agesOf, powerOnHours } from './age.js';
import { borrowSmartData } from './attributes.js';
import { byProtocol, type Reading } from './reading.js';

export interface SelfTestEntry extends SelfTest {
  /** Power-on hours since the test. */
  ageHours: number | null;
}

export interface SelfTests {
  /** The address of the SATA log that was read. */
  log: number | null;
  running: { percentDone: number | null } | null;
  /** From a SATA drive's SMART data, if the latest test did not simply pass. */
  last: LastSelfTest | null;
  /** Newest first. */
  entries: SelfTestEntry[];
  /** How long the drive says each kind of test takes. */
  minutes: SelfTestMinutes | null;
  selective: SelectiveSelfTest | null;
}

export const readSelfTests = byProtocol<SelfTests>({
  async ata(drive, reading) {
    const data = await borrowSmartData(drive);
    const log = await reading.optional(() => readFullestLog(drive, reading, data?.selfTests ?? false));
    const selective = reading.options.brief
      ? null
      : await reading.optional(() => readSelective(drive, reading));
    const stated = data?.lastSelfTest ?? null;
    const isStale =
      stated?.result === 'running' && stated.remainingPercent === 0 && drive.readings.staleSelfTest;
    const last = isStale ? null : stated;
    if (!last) reading.requireSomething('self-test log');
    return {
      log: log?.address ?? null,
      running: last?.result === 'running' ? { percentDone: 100 - last.remainingPercent } : null,
      last,
      entries: await aged(drive, log?.tests ?? []),
      minutes: data?.selfTestMinutes ?? null,
      selective,
    };
  },

  async scsi(drive, reading) {
    const tests = await reading.page(drive, selfTestsPage);
    const { progress } = drive.power;
    const running =
      tests[0]?.result === 'running'
        ? { percentDone: progress === null ? null : Math.floor(100 * progress) }
        : null;
    return {
      log: null,
      running,
      last: null,
      entries: await aged(drive, tests),
      minutes: null,
      selective: null,
    };
  },
});

async function readFullestLog(
  drive: AtaDrive,
  reading: Reading,
  claimed: boolean,
): Promise<{ address: number; tests: SelfTest[] } | null> {
  const pages = await drive.sizeOrZero('gpl', LOG.extendedSelfTests);
  if (pages > 0) return { address: LOG.extendedSelfTests, tests: await readExtended(drive, reading, pages) };
  if (!claimed && (await drive.sizeOrZero('smart', LOG.selfTests)) === 0) return null;
  return {
    address: LOG.selfTests,
    tests: reading.decode(smartSelfTestLog, await drive.log('smart', LOG.selfTests)),
  };
}

async function readExtended(drive: AtaDrive, reading: Reading, size: number): Promise<SelfTest[]> {
  const address = LOG.extendedSelfTests;
  if (size <= MOST_SELF_TEST_PAGES)
    return reading.decode(extendedSelfTestLog, await drive.log('gpl', address, size));
  const excerpt = extendedSelfTestPages(await drive.log('gpl', address), size);
  return reading.decode(extendedSelfTestLogPart(excerpt), await drive.excerpt(address, excerpt));
}

async function readSelective(drive: AtaDrive, reading: Reading): Promise<SelectiveSelfTest | null> {
  if ((await drive.sizeOrZero('smart', LOG.selectiveSelfTest)) === 0) return null;
  return reading.decode(selectiveSelfTestLog, await drive.log('smart', LOG.selectiveSelfTest));
}

const aged = async (drive: Drive, tests: SelfTest[]): Promise<SelfTestEntry[]> =>
  withAges(tests, tests.length > 0 ? await powerOnHours(drive) : null, drive.protocol);

export function withAges(tests: SelfTest[], now: number | null, protocol: Protocol): SelfTestEntry[] {
  const stamps = tests.map((test) => (test.result === 'running' ? null : test.powerOnHours));
  const ages = agesOf(stamps, now, protocol);
  return tests.map((test, i) => ({ ...test, ageHours: ages[i] ?? null }));
}
