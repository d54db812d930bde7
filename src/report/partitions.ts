/** Names the partition that holds each bad block of a report. */
import type { Partition } from '../drive/surroundings.js';
import type { Defects } from '../sections/defects.js';
import type { ErrorEntry, Errors } from '../sections/errors.js';
import type { Outcome } from '../sections/reading.js';
import type { Report } from './report.js';

type Place = <Block extends { lba: number | null }>(block: Block) => Block;

const endOf = ({ startByte, sizeBytes }: Partition) => startByte + sizeBytes;

export function withPartitions(report: Report): Report {
  const { partitions, identity, sections } = report;
  const { logicalBlockSize, capacityBytes } = identity ?? {};
  if (partitions.length === 0 || !logicalBlockSize || !capacityBytes) return report;
  // A box that joins several drives into one disk lets one of them answer, whose addresses are not the disk's.
  if (partitions.some((partition) => endOf(partition) > capacityBytes)) return report;

  const place: Place = (block) => {
    if (block.lba === null) return block;
    const byte = block.lba * logicalBlockSize;
    const holder = partitions.find((partition) => partition.startByte <= byte && byte < endOf(partition));
    return holder ? { ...block, partition: holder.name } : block;
  };
  const { errors, defects } = sections;
  return {
    ...report,
    sections: {
      ...sections,
      ...(errors && { errors: ifSound(errors, (data) => placedErrors(data, place)) }),
      ...(defects && { defects: ifSound(defects, (data) => placedDefects(data, place)) }),
    },
  };
}

const ifSound = <Data>(outcome: Outcome<Data>, change: (data: Data) => Data): Outcome<Data> =>
  outcome.data && outcome.status !== 'corrupt' ? { ...outcome, data: change(outcome.data) } : outcome;

/** The address of an aborted command or a link error says nothing of the medium there. */
const isOfBlock = ({ errorBits }: ErrorEntry) => errorBits.includes('UNC') || errorBits.includes('IDNF');

const placedErrors = (errors: Errors, place: Place): Errors => ({
  ...errors,
  entries: errors.entries.map((entry) => (isOfBlock(entry) ? place(entry) : entry)),
});

const placedDefects = (defects: Defects, place: Place): Defects => ({
  ...defects,
  entries: defects.entries.map(place),
  scan: defects.scan && { ...defects.scan, findings: defects.scan.findings.map(place) },
});
