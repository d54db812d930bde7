/** smartctl's text, as it is printed by versions 5 to 7. */
import { linesOf } from '../../paste.js';
import { messagesIn } from '../messages.js';
import type { Printout } from '../printout.js';
import { ataErrorsIn } from './ata-errors.js';
import { ataLogsIn } from './ata-logs.js';
import { ataSmartIn } from './ata-smart.js';
import { identityIn } from './identity.js';
import { Listing } from './listing.js';
import { scsiIn } from './scsi.js';
import { splitDrives } from './split.js';

/** smartctl prints no line half as long. The bound also keeps the work on any one line small. */
const LONGEST_LINE = 300;

/** How a forum's user points at a row. The bars of the temperature history are longer runs of stars. */
const EMPHASIS = /\*\*(?<!\*{3})(?!\*)|\[\/?(?:[biu]|color(?:=[#\w]{1,20})?)\]/gi;

/** NVMe is first, since its table of self-tests is headed like ATA's. */
const SIGNS = {
  NVMe: /^(?:PCI Vendor|SMART\/Health Information|Namespace 1 |Read NVMe|Available Spare)/im,
  ATA: /^(?:Device Model:|ID# +ATTR|\d+ +\w\S* +(?:0x[\da-f]{4}|[-P][-O][-S][-R][-C][-K]\+?) +[-\d]{3} |SMART (?:Extended|Error Log V|Self-test log str)|SCT (?:Status|Temperature|Error)|SATA Phy Event|Device Statistics \(|Pending Defects log|General Purpose Log Dir|Seagate Field.*GP Log|Num +Test_Description|Error \d+ (?:\[\d+\] )?occurred at)/im,
  SCSI: /^(?:Vendor:.*\nProduct:|Device: .* Version:|SMART Health Status|Current Drive Temperature|Error counter log|(?:Percentage|SS Media) used endurance indicator:|Elements in grown|Background scan results|Protocol Specific port log page for SAS|SMART Self-test log$|Seagate Field.*SCSI Log)/im,
};
/** NVMe drives have this line too, so it counts last. */
const BARE_VERDICT = /^SMART overall-health/im;
const BANNER = /^smartctl +(?:version |pre-)?\d+\.\d/im;

const FARM = /^Seagate Field Access/im;
const AFTER_FARM =
  /^(?:SMART Self-test log|Background scan|Error counter log|Protocol Specific|General statistics|No Self-tests|smartctl )/im;

/** The drives in a text; none if it is not smartctl's. */
export function printoutsInText(pasted: string): Printout[] {
  let text = '';
  for (const line of linesOf(pasted.replace(EMPHASIS, ''))) {
    const trimmed = line.text.trimStart();
    if (trimmed.length <= LONGEST_LINE) text += `${trimmed}\n`;
  }
  return splitDrives(text).flatMap((drive) => printoutOf(new Listing(drive)) ?? []);
}

function protocolOf(report: Listing): keyof typeof SIGNS | undefined {
  const protocols = Object.keys(SIGNS) as (keyof typeof SIGNS)[];
  return protocols.find((it) => report.has(SIGNS[it])) ?? (report.has(BARE_VERDICT) ? 'ATA' : undefined);
}

function printoutOf(whole: Listing): Printout | null {
  // FARM has labels of its own for a serial number, a temperature and much else.
  const farm = whole.from(FARM, AFTER_FARM);
  const report = farm ? new Listing(whole.text.replace(farm.text, '')) : whole;
  const protocol = protocolOf(whole);
  const said = messagesIn(report.text);
  if (
    !protocol &&
    !(report.has(/^Smartctl open device/im) || (report.has(BANNER) && said.smartctl?.messages?.length))
  )
    return null;
  return {
    ...said,
    device: { protocol },
    ...identityIn(report),
    ...(protocol === 'ATA' && { ...ataSmartIn(report), ...ataErrorsIn(report), ...ataLogsIn(report) }),
    ...(protocol === 'SCSI' && scsiIn(report)),
    farm: farm?.pairs(),
    isCutOff: isCutOff(report),
  };
}

/** Only a full report can be seen to be cut: it starts with the drive and its abilities, and goes on to the self-tests. */
const isCutOff = (report: Listing): boolean =>
  report.field('device_model') !== undefined &&
  report.has(/^General SMART Values/im) &&
  !report.has(/^(?:Read )?SMART (?:Extended )?Self-test Log|^Device does not support Self/im);
