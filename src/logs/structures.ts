/** The structures that the library exports. Each goes to `decode` with its bytes. */
import { elementList } from './element-status.js';

export const ataElementStatus = elementList('ata');
export const scsiElementStatus = elementList('scsi');

export { gplDirectory, smartDirectory } from './ata/directory.js';
export { extendedErrorLog, summaryErrorLog } from './ata/error-log.js';
export { farmLog } from './ata/farm.js';
export { identify } from './ata/identify.js';
export { pendingDefectsLog } from './ata/pending-defects.js';
export { phyCounters } from './ata/phy-counters.js';
export { sctStatus } from './ata/sct-status.js';
export { extendedSelfTestLog, selectiveSelfTestLog, smartSelfTestLog } from './ata/self-tests.js';
export { smartData, smartThresholds } from './ata/smart-data.js';
export { statisticsPage } from './ata/statistics.js';
export { streamErrors } from './ata/stream-errors.js';
export { temperatureHistory } from './ata/temperature-history.js';
export { rebuildAssistLog, rebuildAssistPage } from './rebuild-assist.js';
export { backgroundScanPage, pendingDefectsPage } from './scsi/defects.js';
export {
  nonMediumErrorsPage,
  readErrorsPage,
  verifyErrorsPage,
  writeErrorsPage,
} from './scsi/error-counters.js';
export { exceptionsPage } from './scsi/exceptions.js';
export { farmPage } from './scsi/farm.js';
export { portsPage } from './scsi/ports.js';
export { selfTestsPage } from './scsi/self-tests.js';
export { generalStatisticsPage, solidStatePage, startStopPage } from './scsi/statistics.js';
export { environmentPage, temperaturePage } from './scsi/temperature.js';
