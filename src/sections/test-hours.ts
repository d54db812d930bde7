import { Failure } from '../common/failure.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import { extendedSelfTestLog, MOST_SELF_TEST_PAGES, smartSelfTestLog } from '../logs/ata/self-tests.js';
import type { SelfTest } from '../logs/self-test.js';
import { decodeIfSound } from '../logs/structure.js';
import { LOG } from '../transport/ata-commands.js';

/** The timestamp of the newest self-test, for a section that only borrows from the log and should not fail with it. */
export async function borrowTestHours(drive: AtaDrive, claimed: boolean): Promise<number | null> {
  try {
    return (await readTests(drive, claimed))?.[0]?.powerOnHours ?? null;
  } catch (error) {
    if (error instanceof Failure) return null;
    throw error;
  }
}

/** By the commands that the self-tests section sends, so that none is sent twice. */
async function readTests(drive: AtaDrive, claimed: boolean): Promise<SelfTest[] | null> {
  const pages = await drive.sizeOrZero('gpl', LOG.extendedSelfTests);
  if (pages > MOST_SELF_TEST_PAGES) return null;
  if (pages > 0)
    return decodeIfSound(extendedSelfTestLog, await drive.log('gpl', LOG.extendedSelfTests, pages));
  return claimed ? decodeIfSound(smartSelfTestLog, await drive.log('smart', LOG.selfTests)) : null;
}
