import { rebuildAssistLog, rebuildAssistPage, type RebuildAssist } from '../logs/rebuild-assist.js';
import { LOG } from '../transport/ata-commands.js';
import { DIAGNOSTIC } from '../transport/scsi-commands.js';
import { byProtocol } from './reading.js';

export const readRebuildAssist = byProtocol<RebuildAssist>({
  async ata(drive, reading) {
    if (!(await drive.keeps('rebuildAssist'))) throw drive.session.lacks('Rebuild Assist log (15h)');
    const log = reading.decode(rebuildAssistLog, await drive.log('gpl', LOG.rebuildAssist));
    // The position of the log's flag rests on one source, so IDENTIFY has a say. If they differ, "on" is the safer answer.
    const identified = drive.identify?.features.rebuildAssist
      ? drive.identify.features.rebuildAssistEnabled
      : null;
    if (identified !== null && log.enabled !== null && identified !== log.enabled) {
      reading.warn('The log and IDENTIFY DEVICE disagree on whether the mode is on; it is shown as on.');
    }
    return { ...log, enabled: identified === true ? true : (log.enabled ?? identified) };
  },

  async scsi(drive, reading) {
    if (!(await drive.hasDiagnosticPage(DIAGNOSTIC.rebuildAssist)))
      throw drive.session.lacks('Rebuild Assist page (42h)');
    return reading.decode(rebuildAssistPage, await drive.diagnosticPage(DIAGNOSTIC.rebuildAssist));
  },
});
