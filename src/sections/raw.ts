import { PAGE } from '../common/bytes.js';
import { Failure } from '../common/failure.js';
import { hex, plural } from '../common/text.js';
import type { AtaDrive } from '../drive/ata-drive.js';
import { describeLog } from '../logs/ata/directory.js';
import { FARM_PAGES } from '../logs/ata/farm.js';
import { logPageName, type LogPageId } from '../logs/scsi/log-page.js';
import { describeLogPage } from '../logs/scsi/supported-pages.js';
import { identifyDevice, LOG, smartReadData, smartReadThresholds } from '../transport/ata-commands.js';
import { ALL_ELEMENTS, fetchElements } from './gpes.js';
import { byProtocol, sataOnly, type RawRequest, type Reading } from './reading.js';
import { SECTIONS, type Entry } from './registry.js';

export interface Raw {
  /** Names the bytes, in words that hddlog recognises at the head of a dump. */
  label: string;
  hex: string;
}

type LogRequest = Extract<RawRequest, { address: number }>;

const raw = (label: string, bytes: Buffer): Raw => ({ label, hex: bytes.toString('hex') });

const firstPageOf = (address: number): LogRequest => ({
  address,
  subpage: 0,
  access: null,
  first: 0,
  pages: 1,
});

const ONE_PAGE_LOGS = Object.values<Entry>(SECTIONS).filter((entry) => entry.raw);

const entryNamed = (name: string) => ONE_PAGE_LOGS.find(({ command }) => command === name);

const requestOf = ({ options }: Reading): RawRequest => options.raw ?? firstPageOf(LOG.directory);

export const readRaw = byProtocol<Raw>({
  async ata(drive, reading) {
    const request = requestOf(reading);
    if ('address' in request) return ataLog(drive, request);
    switch (request.structure) {
      case 'identify':
        return raw('IDENTIFY DEVICE', await drive.session.read(identifyDevice()));
      case 'smart-data':
        return raw('SMART data', await drive.session.read(smartReadData()));
      case 'smart-thresholds':
        return raw('SMART thresholds', await drive.session.read(smartReadThresholds()));
      case 'gpes':
        return raw('ATA element status', await fetchElements(drive, ALL_ELEMENTS));
      case 'sct':
        return raw(ataLabel('gpl', LOG.sctStatus, 0), await drive.sct.status());
      default:
        return ataLog(drive, firstPageOf(entryNamed(request.structure)?.ataLogs?.[0] ?? LOG.directory));
    }
  },

  async scsi(drive, reading) {
    const request = requestOf(reading);
    const page = async (id: LogPageId) => {
      const { sideEffect } = describeLogPage(id);
      if (sideEffect) throw notAllowed(`Page ${logPageName(id)}`, sideEffect);
      return raw(`SCSI log page ${logPageName(id)}`, await drive.logPage(id));
    };
    if ('address' in request) return page([request.address, request.subpage]);
    if (request.structure === 'gpes')
      return raw('SCSI element status', await fetchElements(drive, ALL_ELEMENTS));
    const entry = entryNamed(request.structure);
    if (entry?.diagnosticPage !== undefined)
      return raw(`SCSI ${entry.title} page`, await drive.diagnosticPage(entry.diagnosticPage));
    if (entry?.logPages?.[0]) return page([parseInt(entry.logPages[0], 16), 0]);
    return sataOnly(`"${request.structure}"`)(drive);
  },
});

const ataLabel = (access: string, address: number, first: number) =>
  `ATA ${access === 'gpl' ? 'GP' : 'SMART'} log ${hex(address)} from page ${first}`;

const notAllowed = (what: string, sideEffect: string | null) =>
  new Failure(
    'failed',
    `${what} is not on hddlog's allow-list${sideEffect ? ` (effect of reading it: ${sideEffect})` : ''}, so it was not read.`,
  );

async function ataLog(drive: AtaDrive, { address, access: wanted, first, pages }: LogRequest): Promise<Raw> {
  const name = `Log ${hex(address)}`;
  if (address === LOG.writeStreamErrors || address === LOG.readStreamErrors) {
    throw new Failure(
      'failed',
      `${name} is erased by reading it. Use \`hddlog stream-errors\`, which keeps the raw bytes in the journal.`,
    );
  }
  if (!Object.values(LOG).includes(address) || address === LOG.sctData)
    throw notAllowed(name, describeLog(address).sideEffect);

  const access = wanted ?? ((await drive.sizeOrZero('gpl', address)) > 0 ? 'gpl' : 'smart');
  const size = await drive.sizeOf(access, address);
  if (size === 0) throw drive.session.lacks(`log ${hex(address)}`);
  if (address === LOG.farm && size !== FARM_PAGES)
    throw notAllowed(`${name} of this drive is not FARM, and so`, null);
  if (first + pages > size)
    throw new Failure(
      'failed',
      `${name} has ${plural(size, 'page')}; choose --page and --pages within that.`,
    );
  const bytes =
    access === 'gpl'
      ? await drive.log(access, address, pages, first)
      : (await drive.log(access, address, first + pages)).subarray(first * PAGE);
  return raw(ataLabel(access, address, first), bytes);
}
