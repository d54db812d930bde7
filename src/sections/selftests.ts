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
  /** A smartctl report lacks the log, and its exit status says that the log has a failed test. */
  failureByExitStatus?: true;
}

export const readSelfTests = byProtocol<SelfTests>({
  async ata(drive, reading) {
    const data = await borrowSmartData(drive);
    const olderLog = () => readOlderLog(drive, reading, data?.selfTests ?? false);
    const log = await reading.optional(async () => (await readExtendedLog(drive, reading)) ?? olderLog());
    const selective = reading.options.brief
      ? null
      : await reading.optional(() => readSelective(drive, reading));
    const stated = data?.lastSelfTest ?? null;
    const isStale =
      stated?.result === 'running' && stated.remainingPercent === 0 && drive.readings.staleSelfTest;
    const last = isStale ? null : stated;
    if (!last) reading.requireSomething('self-test log');
    const section = async (from: Log | null): Promise<SelfTests> => ({
      log: from?.address ?? null,
      running: last?.result === 'running' ? { percentDone: 100 - last.remainingPercent } : null,
      last,
      entries: await aged(drive, from?.tests ?? []),
      minutes: data?.selfTestMinutes ?? null,
      selective,
    });
    const ifSound = (it: Log | null) => (it && reading.ifSound(it.tests) ? it : null);
    // The older log may not be kept up, and so must not overrule a failure that the SMART data gives.
    const standIn = async () =>
      last?.result === 'failed' ? null : ifSound(await reading.optional(olderLog));
    await reading.salvage(async () => section(ifSound(log) ?? (await standIn())));
    return section(log);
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

interface Log {
  address: number;
  tests: SelfTest[];
}

async function readOlderLog(drive: AtaDrive, reading: Reading, claimed: boolean): Promise<Log | null> {
  if (!claimed && (await drive.sizeOrZero('smart', LOG.selfTests)) === 0) return null;
  return {
    address: LOG.selfTests,
    tests: reading.decode(smartSelfTestLog, await drive.log('smart', LOG.selfTests)),
  };
}

async function readExtendedLog(drive: AtaDrive, reading: Reading): Promise<Log | null> {
  const address = LOG.extendedSelfTests;
  const size = await drive.sizeOrZero('gpl', address);
  if (size === 0) return null;
  if (size <= MOST_SELF_TEST_PAGES)
    return { address, tests: reading.decode(extendedSelfTestLog, await drive.log('gpl', address, size)) };
  const excerpt = extendedSelfTestPages(await drive.log('gpl', address), size);
  const bytes = await drive.excerpt(address, excerpt);
  return { address, tests: reading.decode(extendedSelfTestLogPart(excerpt), bytes) };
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

/** The tests that are newer than the last extended one to pass, which clears those before it. All, if none passed. */
export function sinceExtendedPass(entries: SelfTestEntry[]): SelfTestEntry[] {
  const pass = entries.findIndex(({ type, result }) => type === 'extended' && result === 'passed');
  return pass < 0 ? entries : entries.slice(0, pass);
}
