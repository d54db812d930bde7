/** One entry for each log. Its command, its raw name, `--skip` and the reading of dumps all derive from that. */
import { isZero, PAGE } from '../common/bytes.js';
import type { StreamErrors } from '../logs/ata/stream-errors.js';
import type { RebuildAssist } from '../logs/rebuild-assist.js';
import { LOG } from '../transport/ata-commands.js';
import { DIAGNOSTIC } from '../transport/scsi-commands.js';
import type { Defects } from './defects.js';
import type { Errors } from './errors.js';
import type { FarmReport } from './farm.js';
import type { Gpes } from './gpes.js';
import type { History } from './history.js';
import type { Info } from './info.js';
import type { Logs } from './logs.js';
import type { Phy } from './phy.js';
import type { Raw } from './raw.js';
import type { Outcome, SectionReader } from './reading.js';
import type { Sct } from './sct.js';
import type { SelfTests } from './selftests.js';
import type { Smart } from './smart.js';
import type { Stats } from './stats.js';
import type { Temps } from './temps.js';

/** Every section, by its name in the JSON output. */
export interface SectionData {
  info: Info;
  gpes: Gpes;
  smart: Smart;
  errors: Errors;
  selftests: SelfTests;
  defects: Defects;
  phy: Phy;
  rebuildAssist: RebuildAssist;
  sct: Sct;
  stats: Stats;
  temps: Temps;
  farm: FarmReport;
  logs: Logs;
  writeStreamErrors: StreamErrors;
  readStreamErrors: StreamErrors;
  history: History;
  raw: Raw;
}

export type SectionName = keyof SectionData;

export type Sections = { [Name in SectionName]?: Outcome<SectionData[Name]> };

/** Where a section's bytes come from. */
export interface Addresses {
  ataLogs?: number[];
  /** By name, as in `15h/01h`. */
  logPages?: string[];
  diagnosticPage?: number;
}

/** How far a log's commands are from those that every drive and adapter has been tested with. */
const ODDNESS = { plain: 0, recent: 1, sct: 2, vendor: 3, dma: 4, clearing: 5 };

export interface Entry<Data = unknown> extends Addresses {
  title: string;
  /** The command that shows it. */
  command: string;
  /** Its line in the help, if its command shows nothing else. */
  summary?: string;
  /** One of the logs that other tools skip. */
  core?: boolean;
  /** `check` and `report` read it; or only `report` does; or it is read only when asked for. */
  readFor: 'verdict' | 'report' | 'request';
  /** Decides its turn in the reading. The default is `plain`. */
  oddness?: keyof typeof ODDNESS;
  /** Loaded when it is wanted, so that a command pays for no other's decoders. */
  reader(): Promise<SectionReader<Data>>;
  /** The logs of other sections that it uses too. */
  borrows?: Addresses;
  /** It is one page, which `raw` knows by the name of its command. */
  raw?: boolean;
  /** Whether a bare ATA page has this log's fixed and reserved bytes. Its decoder might make something of any. */
  couldBe?: (page: Buffer) => boolean;
}

const streamLog = (direction: 'Write' | 'Read', address: number) =>
  ({
    title: `${direction} stream errors`,
    command: 'stream-errors',
    summary: 'the stream error logs; reading them erases them',
    core: true,
    readFor: 'request',
    oddness: 'clearing',
    reader: async () => (await import('./stream-errors.js')).streamLog(address, direction.toLowerCase()),
    ataLogs: [address],
    couldBe: (page) => page[0] === 2 && isZero(page.subarray(4, 16)),
  }) satisfies Entry<StreamErrors>;

/**
 * In the order of showing, the most telling first. Logs that are equally odd are read in this order too:
 * `info` comes after `sct` because its SCT queries overwrite the last command that `sct` shows.
 */
const ENTRIES = {
  smart: {
    title: 'SMART',
    command: 'smart',
    summary: "the drive's verdict on itself, and its attributes",
    readFor: 'verdict',
    reader: async () => (await import('./smart.js')).readSmart,
    logPages: ['2Fh'],
    borrows: { logPages: ['0Dh', '0Eh'] },
  },
  gpes: {
    title: 'Heads',
    command: 'gpes',
    summary: 'the health of each head (physical element status)',
    core: true,
    readFor: 'verdict',
    oddness: 'dma',
    reader: async () => (await import('./gpes.js')).readGpes,
    couldBe: (page) =>
      isZero(page.subarray(0, 4)) === isZero(page.subarray(4, 8)) && isZero(page.subarray(16, 36)),
  },
  errors: {
    title: 'Errors',
    command: 'errors',
    summary: 'the error log, or the error counters of a SAS drive',
    readFor: 'verdict',
    reader: async () => (await import('./errors.js')).readErrors,
    ataLogs: [LOG.extendedErrors, LOG.comprehensiveErrors, LOG.summaryErrors],
    logPages: ['02h', '03h', '05h', '06h', '0Bh'],
  },
  selftests: {
    title: 'Self-tests',
    command: 'selftests',
    summary: 'past self-tests, and the progress of a running one',
    readFor: 'verdict',
    reader: async () => (await import('./selftests.js')).readSelfTests,
    ataLogs: [LOG.extendedSelfTests, LOG.selfTests, LOG.selectiveSelfTest],
    logPages: ['10h'],
    couldBe: (page) => page[0] === 1 && page[1] === 0,
  },
  defects: {
    title: 'Defects',
    command: 'defects',
    summary: 'pending and grown defects',
    readFor: 'verdict',
    oddness: 'recent',
    reader: async () => (await import('./defects.js')).readDefects,
    ataLogs: [LOG.pendingDefects],
    logPages: ['15h', '15h/01h'],
    couldBe: (page) => isZero(page.subarray(4, 16)) && isZero(page.subarray(16 + 16 * page.readUInt32LE())),
  },
  phy: {
    title: 'Link',
    command: 'phy',
    summary: 'link error counters, which tell a bad cable from a bad drive',
    core: true,
    readFor: 'verdict',
    reader: async () => (await import('./phy.js')).readPhy,
    ataLogs: [LOG.phyCounters],
    logPages: ['18h'],
    raw: true,
    couldBe: (page) => isZero(page.subarray(0, 4)),
  },
  rebuildAssist: {
    title: 'Rebuild Assist',
    command: 'rebuild-assist',
    summary: 'whether Rebuild Assist is on, and what it has disabled',
    core: true,
    readFor: 'verdict',
    oddness: 'recent',
    reader: async () => (await import('./rebuild-assist.js')).readRebuildAssist,
    ataLogs: [LOG.rebuildAssist],
    diagnosticPage: DIAGNOSTIC.rebuildAssist,
    raw: true,
    couldBe: (page) =>
      isZero(page.subarray(1, 7)) && isZero(page.subarray(8 + 2 * page.readUInt8(7), PAGE - 1)),
  },
  sct: {
    title: 'SCT status',
    command: 'sct',
    summary: 'SCT status: temperatures, and the progress of a background wipe',
    core: true,
    readFor: 'report',
    oddness: 'sct',
    reader: async () => (await import('./sct.js')).readSct,
    ataLogs: [LOG.sctStatus],
    couldBe: (page) =>
      page.readUInt8(0) >= 2 &&
      page[1] === 0 &&
      isZero(page.subarray(11, 14)) &&
      isZero(page.subarray(48, 200)),
  },
  stats: {
    title: 'Statistics',
    command: 'stats',
    summary: 'lifetime statistics',
    readFor: 'verdict',
    oddness: 'recent',
    reader: async () => (await import('./stats.js')).readStats,
    ataLogs: [LOG.statistics],
    logPages: ['0Eh', '11h', '19h'],
  },
  temps: {
    title: 'Temperature',
    command: 'temps',
    summary: 'temperatures, with a chart of their history',
    readFor: 'verdict',
    oddness: 'sct',
    reader: async () => (await import('./temps.js')).readTemps,
    ataLogs: [LOG.sctData],
    logPages: ['0Dh', '0Dh/01h'],
    borrows: { ataLogs: [LOG.statistics, LOG.sctStatus] },
  },
  farm: {
    title: 'FARM',
    command: 'farm',
    summary: "Seagate's FARM log: figures for each head, and the true hours",
    readFor: 'verdict',
    oddness: 'vendor',
    reader: async () => (await import('./farm.js')).readFarm,
    ataLogs: [LOG.farm],
    logPages: ['3Dh/03h'],
  },
  logs: {
    title: 'Logs',
    command: 'logs',
    summary: 'which logs the drive keeps, and which are unsafe to read',
    readFor: 'report',
    reader: async () => (await import('./logs.js')).readLogs,
    ataLogs: [LOG.directory],
    logPages: ['00h', '00h/FFh'],
    couldBe: (page) => page.readUInt16LE() === 1,
  },
  info: {
    title: 'Drive',
    command: 'info',
    summary: 'identity, link, power state and abilities',
    readFor: 'report',
    oddness: 'sct',
    reader: async () => (await import('./info.js')).readInfo,
  },
  writeStreamErrors: streamLog('Write', LOG.writeStreamErrors),
  readStreamErrors: streamLog('Read', LOG.readStreamErrors),
  history: {
    title: 'Journal',
    command: 'history',
    readFor: 'request',
    reader: async () => (await import('./history.js')).readHistory,
  },
  raw: {
    title: 'Raw bytes',
    command: 'raw',
    readFor: 'request',
    reader: async () => (await import('./raw.js')).readRaw,
  },
} satisfies { [Name in SectionName]: Entry<SectionData[Name]> };

export const SECTIONS: { [Name in SectionName]: Entry<SectionData[Name]> } = ENTRIES;

export const SECTION_NAMES = Object.keys(SECTIONS) as SectionName[];

/** The sections that can be read without clearing anything. */
export type SafeSection = {
  [Name in SectionName]: (typeof ENTRIES)[Name]['readFor'] extends 'request' ? never : Name;
}[SectionName];

export const REPORT_SECTIONS = SECTION_NAMES.filter(
  (name): name is SafeSection => SECTIONS[name].readFor !== 'request',
);

/** Those that a verdict rests on. */
export const CHECK_SECTIONS = REPORT_SECTIONS.filter((name) => SECTIONS[name].readFor === 'verdict');

export const STREAM_SECTIONS = ['writeStreamErrors', 'readStreamErrors'] as const satisfies SectionName[];

/** The plainest first: a drive or a bridge that hangs on one log is sent nothing more. */
export const inReadingOrder = (sections: readonly SectionName[]): SectionName[] =>
  sections.toSorted(
    (a, b) => ODDNESS[SECTIONS[a].oddness ?? 'plain'] - ODDNESS[SECTIONS[b].oddness ?? 'plain'],
  );

export const commandFor = (section: SectionName): string => SECTIONS[section].command;

export const sectionsWhere = (test: (entry: Entry) => unknown): SectionName[] =>
  SECTION_NAMES.filter((name) => test(SECTIONS[name]));

/** What `raw` fetches by name: the structures that have commands of their own, and the logs of one page. */
export const RAW_STRUCTURES = [
  ...['identify', 'smart-data', 'smart-thresholds', 'gpes', 'sct'],
  ...sectionsWhere(({ raw }) => raw).map(commandFor),
];
