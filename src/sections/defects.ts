import { PAGE } from '../common/bytes.js';
import { Failure } from '../common/failure.js';
import { parseSense } from '../common/sense.js';
import { grouped } from '../common/text.js';
import type { ScsiDrive } from '../drive/scsi-drive.js';
import { pagesForDefects, pendingDefectsLog } from '../logs/ata/pending-defects.js';
import type { PendingDefect } from '../logs/pending-defect.js';
import {
  backgroundScanPage,
  DEFECT_LIST_NOT_FOUND,
  grownDefects10,
  grownDefects12,
  latestPerBlock,
  pendingDefectsPage,
  type BackgroundScan,
} from '../logs/scsi/defects.js';
import { LOG } from '../transport/ata-commands.js';
import { readDefectHeader10, readDefectHeader12 } from '../transport/scsi-commands.js';
import { byProtocol, type Reading } from './reading.js';

export interface Defects {
  /** Blocks found unreadable and not yet replaced. */
  pending: number | null;
  entries: PendingDefect[];
  /** Blocks replaced since the factory. On SATA, see attribute 5. */
  grown: number | null;
  scan: BackgroundScan | null;
}

export const readDefects = byProtocol<Defects>({
  async ata(drive, reading) {
    const size = await drive.requireLog(LOG.pendingDefects, 'Pending Defects log (0Ch)');
    const first = await drive.log('gpl', LOG.pendingDefects);
    // The log may be a megabyte long, and nearly all of it unused.
    const needed = pagesForDefects(first.readUInt32LE());
    if (needed > size) {
      reading.fail(
        new Failure(
          'corrupt',
          `Pending defects log: it counts ${grouped(first.readUInt32LE())} entries, more than its ${grouped(size * PAGE)} bytes can hold.`,
        ),
      );
    }
    const rest = await drive.log(
      'gpl',
      LOG.pendingDefects,
      needed > size || reading.options.brief ? 0 : needed - 1,
      1,
    );
    return { ...reading.decode(pendingDefectsLog, Buffer.concat([first, rest])), grown: null, scan: null };
  },

  async scsi(drive, reading) {
    const grown = await reading.optional(() => readGrownCount(drive, reading));
    const pending = await reading.optionalPage(drive, pendingDefectsPage);
    const scan = await reading.optionalPage(drive, backgroundScanPage);
    reading.requireSomething('defect lists');
    const blocks = reading.identity?.blocks ?? null;
    await reading.salvage(() =>
      scsiDefects(reading.ifSound(pending), reading.ifSound(grown), reading.ifSound(scan), blocks),
    );
    return scsiDefects(pending, grown, scan, blocks);
  },
});

export const scsiDefects = (
  list: Pick<Defects, 'pending' | 'entries'> | null,
  grown: number | null,
  scan: BackgroundScan | null,
  blocks: number | null,
): Defects => ({
  pending: list?.pending ?? null,
  entries: list?.entries ?? [],
  grown,
  scan: scan && { ...scan, findings: latestPerBlock(scan.findings, blocks) },
});

async function readGrownCount({ session }: ScsiDrive, reading: Reading): Promise<number | null> {
  // Linux lets only the short form through without CAP_SYS_RAWIO, and old drives know no other.
  const long = await session.ask(readDefectHeader12());
  if (long.outcome === 'ok') return reading.decode(grownDefects12, long.data);
  if (long.sense && parseSense(long.sense)?.asc === DEFECT_LIST_NOT_FOUND) return null;
  return reading.decode(grownDefects10, await session.read(readDefectHeader10()));
}
