import type { AtaDrive } from '../drive/ata-drive.js';
import type { PowerState } from '../drive/power.js';
import type { ScsiDrive } from '../drive/scsi-drive.js';
import { actuatorRangesLog, actuatorRangesPage, type ActuatorRange } from '../logs/actuator-ranges.js';
import { identify, type Identify, type Security } from '../logs/ata/identify.js';
import { powerConditions, type PowerCondition } from '../logs/ata/power-conditions.js';
import { exceptionsPage } from '../logs/scsi/exceptions.js';
import { standardInquiry } from '../logs/scsi/inquiry.js';
import { portsPage } from '../logs/scsi/ports.js';
import { identifyDevice, LOG } from '../transport/ata-commands.js';
import { DIAGNOSTIC, getScsiElements, inquiry, VPD } from '../transport/scsi-commands.js';
import { ALL_ELEMENTS, USUAL_LIST_BYTES } from './gpes.js';
import { byProtocol, type Reading } from './reading.js';

/** Which of hddlog's own structures the drive has. Null if that could not be found out. */
export interface Supports {
  gpes: boolean | null;
  phy: boolean | null;
  sct: boolean | null;
  rebuildAssist: boolean | null;
  streamErrors: boolean | null;
  smart: boolean | null;
}

export interface Info {
  standard: string | null;
  link: Identify['link'];
  powerState: PowerState;
  supports: Supports;
  /** The most seconds that the drive may spend on a bad sector. 0 is no limit. */
  errorRecovery: { readSeconds: number | null; writeSeconds: number | null } | null;
  powerConditions: PowerCondition[];
  /** Empty for a drive with a single actuator, or one that does not say. */
  actuators: ActuatorRange[];
  security: Security | null;
  depopulationSeconds: number | null;
}

export const readInfo = byProtocol<Info>({
  async ata(drive, reading) {
    if (!drive.identify && !drive.session.source.whole) throw drive.session.lacks('IDENTIFY DEVICE data');
    const { standard, link, security, features } = reading.decode(
      identify,
      await drive.session.read(identifyDevice()),
    );
    const gplLog = async (address: number, what: string) =>
      drive.log('gpl', address, Math.min(await drive.requireLog(address, what), 2));
    return {
      standard,
      link,
      powerState: drive.power.state,
      supports: await ataSupports(drive, reading, features),
      errorRecovery: features.sctRecoveryLimits
        ? await reading.optional(async () => ({
            readSeconds: await drive.sct.recoveryLimit('readRecoveryLimit'),
            writeSeconds: await drive.sct.recoveryLimit('writeRecoveryLimit'),
          }))
        : null,
      powerConditions:
        (await reading.optional(async () =>
          reading.decode(powerConditions, await gplLog(LOG.powerConditions, 'power conditions')),
        )) ?? [],
      actuators:
        (await reading.optional(async () =>
          reading.decode(actuatorRangesLog, await gplLog(LOG.actuatorRanges, 'actuator ranges')),
        )) ?? [],
      security,
      depopulationSeconds: (await drive.capabilities())?.depopulationSeconds ?? null,
    };
  },

  async scsi(drive, reading) {
    if (!drive.inquiry) throw drive.session.lacks('INQUIRY data');
    const { standard } = reading.decode(standardInquiry, await drive.session.read(inquiry()));
    const rates =
      (await reading.optionalPage(drive, portsPage))?.phys.flatMap(({ rateGbps }) => rateGbps ?? []) ?? [];
    const ranges = await drive.productPage(VPD.actuatorRanges);
    return {
      standard,
      link: { standard: rates.length > 0 ? 'SAS' : null, maxGbps: null, currentGbps: rates[0] ?? null },
      powerState: drive.power.state,
      supports: await scsiSupports(drive, reading),
      errorRecovery: null,
      powerConditions: [],
      actuators: ranges ? reading.decode(actuatorRangesPage, ranges) : [],
      security: null,
      depopulationSeconds: null,
    };
  },
});

async function ataSupports(
  drive: AtaDrive,
  reading: Reading,
  features: Identify['features'],
): Promise<Supports> {
  const { sct, smart } = features;
  // A dump has no directory to ask.
  if (!drive.session.source.whole) {
    return {
      gpes: null,
      phy: features.phyCounters,
      sct,
      rebuildAssist: features.rebuildAssist,
      streamErrors: features.streaming,
      smart,
    };
  }
  const listed = async (address: number) => (await drive.sizeOf('gpl', address)) > 0;
  return {
    gpes: await drive.reportsElements(),
    phy: await reading.optional(() => drive.keeps('phyCounters')),
    sct,
    rebuildAssist: await reading.optional(() => drive.keeps('rebuildAssist')),
    streamErrors: await reading.optional(
      async () => (await listed(LOG.writeStreamErrors)) || listed(LOG.readStreamErrors),
    ),
    smart,
  };
}

async function scsiSupports(drive: ScsiDrive, reading: Reading): Promise<Supports> {
  if (!drive.session.source.whole)
    return { gpes: null, phy: null, sct: false, rebuildAssist: null, streamErrors: false, smart: null };
  const { outcome } = await drive.session.ask(getScsiElements(ALL_ELEMENTS, USUAL_LIST_BYTES));
  return {
    gpes: outcome === 'ok' ? true : outcome === 'unsupported' ? false : null,
    phy: await reading.optional(() => drive.hasLogPage(portsPage.id)),
    sct: false,
    rebuildAssist: await reading.optional(() => drive.hasDiagnosticPage(DIAGNOSTIC.rebuildAssist)),
    streamErrors: false,
    smart: await reading.optional(() => drive.hasLogPage(exceptionsPage.id)),
  };
}
