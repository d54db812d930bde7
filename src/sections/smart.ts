import { Failure } from '../common/failure.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import { smartData, smartThresholds, thresholdsAreFlags, type SmartData } from '../logs/ata/smart-data.js';
import { exceptionOf, exceptionsPage, type Exception } from '../logs/scsi/exceptions.js';
import { exceptionsControlPage } from '../logs/scsi/mode-pages.js';
import { startStopPage } from '../logs/scsi/statistics.js';
import { temperaturePage } from '../logs/scsi/temperature.js';
import { smartReadData, smartReadThresholds, smartReturnStatus } from '../transport/ata-commands.js';
import { senseExceptionsControl } from '../transport/scsi-commands.js';
import { powerOnHours } from './age.js';
import { borrowSmartData, readAttributes, readingOf, temperatureOf, type Attribute } from './attributes.js';
import { byProtocol, type Reading } from './reading.js';

export interface Smart {
  /** The drive's verdict on itself. */
  passed: boolean | null;
  /** Where the verdict came from. */
  basis: 'smart-status' | 'sct-status' | 'thresholds' | 'informational-exceptions' | null;
  /** What a SAS drive is warning of. */
  exception: Exception | null;
  /** A SAS drive has been told to predict nothing, so its silence is no verdict. */
  predictionOff?: true;
  powerOnHours: number | null;
  powerCycles: number | null;
  startStopCycles: number | null;
  temperature: number | null;
  attributes: Attribute[];
}

/** By LBA bits 15:8 of the answer: the byte that every adapter returns, and in the same place. */
const VERDICTS: Record<number, boolean> = { 0x4f: true, 0xf4: false };

const PREDICTION_OFF =
  'The drive gives no verdict on itself: failure prediction is turned off (DEXCPT, in mode page 1Ch). `smartctl -s on` turns it on.';

export const NO_THRESHOLDS =
  'The thresholds are left out: the SMART data was returned in their place, as some USB bridges do.';

export const smartIsOff = (): Failure =>
  new Failure(
    'unsupported',
    'SMART is turned off on this drive, and hddlog changes no settings. `smartctl -s on` turns it on.',
  );

export const ataSmart = (
  verdict: Pick<Smart, 'passed' | 'basis'>,
  attributes: Attribute[],
  hours: number | null,
): Smart => ({
  ...verdict,
  exception: null,
  powerOnHours: hours,
  powerCycles: readingOf(attributes, 12),
  startStopCycles: readingOf(attributes, 4),
  temperature: temperatureOf(attributes),
  attributes,
});

export const readSmart = byProtocol<Smart>({
  async ata(drive, reading) {
    if (!drive.mayHave('smart')) throw drive.session.lacks('SMART feature');
    // A dump may have been made as SMART was being turned on, and then has sound data after all.
    const wasOff = drive.identify?.features.smart === true && !drive.identify.features.smartEnabled;
    if (!drive.mayHave('smartEnabled') || (wasOff && !(await borrowSmartData(drive)))) throw smartIsOff();
    const readData = async () => reading.decode(smartData, await drive.session.read(smartReadData()));
    // A dump may hold any part; a drive that will not give its attributes has not been read.
    const data = await (drive.session.source.whole
      ? reading.essential(readData)
      : reading.optional(readData));
    const thresholds = await readThresholds(drive, reading, data);
    const attributes = await readAttributes(drive, data, thresholds);
    const verdict = await ataVerdict(drive, reading, data && thresholds && reading.sound ? attributes : []);
    reading.requireSomething('SMART data');
    const hours = data && (await powerOnHours(drive));
    await reading.salvage(
      async () => reading.ifSound(data) && ataSmart(verdict, await readAttributes(drive, data, null), hours),
    );
    return ataSmart(verdict, attributes, hours);
  },

  async scsi(drive, reading) {
    const page = await reading.optionalPage(drive, exceptionsPage);
    const raised = [
      page?.exception,
      ...drive.session.connection.alerts.map(({ asc, ascq }) => exceptionOf(asc, ascq)),
    ];
    const prediction = raised.find((exception) => exception?.kind === 'failure-predicted');
    const control =
      page && !prediction
        ? await drive.session.askFor(exceptionsControlPage, senseExceptionsControl())
        : null;
    if (control?.predictionOff) reading.warn(PREDICTION_OFF);
    const passed = prediction ? false : page && reading.sound && !control?.predictionOff ? true : null;
    const temperature = await reading.optionalPage(drive, temperaturePage);
    const cycles = await reading.optionalPage(drive, startStopPage);
    if (!prediction) reading.requireSomething('health pages');
    const smart: Smart = {
      passed,
      basis: passed === null ? null : 'informational-exceptions',
      ...(control?.predictionOff && { predictionOff: true }),
      exception: prediction ?? raised.find(Boolean) ?? null,
      powerOnHours: await powerOnHours(drive),
      powerCycles: null,
      startStopCycles: cycles?.statistics.find(({ key }) => key === 'startStopCycles')?.value ?? null,
      temperature: temperature?.current ?? page?.temperature ?? null,
      attributes: [],
    };
    await reading.salvage(
      () => reading.ifSound(page) && { ...smart, startStopCycles: null, temperature: null },
    );
    return smart;
  },
});

async function readThresholds(drive: AtaDrive, reading: Reading, data: SmartData | null) {
  const thresholds = await reading.optional(async () =>
    reading.decode(smartThresholds, await drive.session.read(smartReadThresholds())),
  );
  if (!thresholds || !data || !thresholdsAreFlags(thresholds, data.attributes)) return thresholds;
  reading.warn(NO_THRESHOLDS);
  return null;
}

/** RAID controllers and many bridges return no registers, so the drive's verdict has two fallbacks. */
async function ataVerdict(
  drive: AtaDrive,
  reading: Reading,
  attributes: Attribute[],
): Promise<Pick<Smart, 'passed' | 'basis'>> {
  const returned = await reading.optional(async () => {
    const reply = await drive.session.ask(smartReturnStatus());
    const lba = reply.outcome === 'ok' ? reply.registers?.lba : null;
    return VERDICTS[((lba ?? 0) >> 8) & 0xff] ?? null;
  });
  if (returned !== null) return { passed: returned, basis: 'smart-status' };

  const sct = drive.mayHave('sct') ? ((await drive.sct.peek()).status?.smartPassed ?? null) : null;
  if (sct !== null) return { passed: sct, basis: 'sct-status' };

  // A dump that lacks the verdict was not refused it, and a guess would pass for the drive's word.
  const guarded = drive.session.source.whole
    ? attributes.filter(({ prefail, threshold }) => prefail && threshold)
    : [];
  return guarded.length > 0
    ? { passed: guarded.every(({ failing }) => failing !== 'now'), basis: 'thresholds' }
    : { passed: null, basis: null };
}
