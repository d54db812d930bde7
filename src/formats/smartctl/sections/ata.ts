/** A SATA drive's sections. What the figures mean is left to the code that reads a live drive. */
import type { Identity } from '../../../drive/identity.js';
import { STANDARDS } from '../../../logs/ata/identify.js';
import { sataCounter } from '../../../logs/ata/phy-counters.js';
import { thresholdsAreFlags } from '../../../logs/ata/smart-data.js';
import { statisticAt } from '../../../logs/ata/statistics.js';
import { wide } from '../../../logs/numbers.js';
import type { Statistic } from '../../../logs/statistic.js';
import { powerOnHoursOf } from '../../../sections/age.js';
import { attributesOf, type Attribute } from '../../../sections/attributes.js';
import { withSmartHours } from '../../../sections/farm.js';
import type { Info } from '../../../sections/info.js';
import { ataLogs } from '../../../sections/logs.js';
import { ataSmart, smartIsOff, type Smart } from '../../../sections/smart.js';
import { tempsOf } from '../../../sections/temps.js';
import { LOG } from '../../../transport/ata-commands.js';
import { ownText } from '../identity.js';
import type { Printout } from '../printout.js';
import { unprint } from '../raw-value.js';
import { errorsOf, selfTestsOf } from './ata-events.js';
import { isFailingByExitStatus, type Builders } from './builders.js';
import { farmOf } from './farm.js';
import { historyOf, sctOf } from './sct.js';

export const ATTRIBUTE_CHECK = /based on an Attribute check/i;

const UNNAMED = /^Unknown_|^Not_In_Use/i;

const thresholdsIn = ({ ata_smart_attributes: it }: Printout) =>
  new Map(it?.table?.flatMap(({ id, thresh }) => (thresh === undefined ? [] : [[id, thresh] as const])));

export const hasFlagsForThresholds = (printout: Printout): boolean =>
  thresholdsAreFlags(
    thresholdsIn(printout),
    printout.ata_smart_attributes?.table?.map(({ id, flags }) => ({ id, flags: flags.value })) ?? [],
  );

function attributesIn(printout: Printout, identity: Identity | null): Attribute[] {
  const table = printout.ata_smart_attributes?.table ?? [];
  const attributes = table.map(({ id, name, value = null, worst = null, flags, raw: printed }) => {
    const { raw, stated } = unprint(id, printed.string, printed.value);
    // Some SSDs spread the raw value over the normalised ones, and smartctl then prints all eight bytes as one number.
    const isWider = value === null && raw !== null;
    return {
      id,
      value,
      worst,
      flags: flags.value,
      raw: isWider ? null : raw,
      stated: {
        ...(isWider && { reading: raw }),
        ...stated,
        name: UNNAMED.test(name) ? undefined : ownText(name.replaceAll('_', ' ')),
      },
    };
  });
  const maker = {
    model: identity?.model ?? null,
    firmware: identity?.firmware ?? null,
    solidState: identity?.solidState ?? (printout.trim?.supported ? true : null),
    blocks: identity?.blocks ?? null,
  };
  const thresholds = hasFlagsForThresholds(printout) ? null : thresholdsIn(printout);
  const { extended, standard } = printout.ata_smart_self_test_log ?? {};
  return attributesOf(maker, { attributes }, thresholds, (extended ?? standard)?.table?.[0]?.lifetime_hours);
}

const statisticsIn = ({ ata_device_statistics: log }: Printout): Statistic[] =>
  (log?.pages ?? []).flatMap((page) =>
    (page?.table ?? []).map(({ offset, value, flags: { string: flags } }) =>
      statisticAt(page?.number ?? 0, offset, value === undefined ? null : BigInt(value), {
        normalized: flags.includes('N'),
        supportsNotification: flags.includes('D'),
        conditionMet: flags.includes('C'),
        // smartctl shows the one flag that it has no name for as a plus sign.
        resettable: flags.includes('+'),
      }),
    ),
  );

/** In the order of a live drive: its own word, the copy of that in the SCT status, and last a look at the thresholds. */
function verdictIn(printout: Printout): Pick<Smart, 'passed' | 'basis'> {
  const { smartctl, smart_status, ata_sct_status } = printout;
  const bySct = ata_sct_status?.smart_status?.passed;
  // In JSON the copy overwrites the drive's own word, which then survives only in the exit status.
  const passed = isFailingByExitStatus(printout) ? false : smart_status?.passed;
  const isGuess = smartctl?.messages?.some(({ string }) => ATTRIBUTE_CHECK.test(string));
  if (passed !== undefined && !isGuess) return { passed, basis: 'smart-status' };
  if (bySct !== undefined) return { passed: bySct, basis: 'sct-status' };
  return passed === undefined || hasFlagsForThresholds(printout)
    ? { passed: null, basis: null }
    : { passed, basis: 'thresholds' };
}

function directoryIn({ ata_log_directory: directory }: Printout, key: 'gp_sectors' | 'smart_sectors') {
  const sizes = (directory?.table ?? []).flatMap((log) =>
    log[key] ? [[log.address, log[key]] as const] : [],
  );
  return sizes.length > 0 ? new Map(sizes) : null;
}

function infoIn(printout: Printout): Info {
  const { interface_speed: speed, ata_sct_erc: recovery, ata_sct_capabilities: sct } = printout;
  const gbps = (text = '') => parseFloat(text) || null;
  const seconds = (limit?: { deciseconds?: number }) => (limit ? (limit.deciseconds ?? 0) / 10 : null);
  const directory = directoryIn(printout, 'gp_sectors');
  const lists = (...addresses: number[]) => directory && addresses.some((it) => directory.has(it));
  const standard = /^[^ ,]+/.exec(printout.ata_version?.string ?? '')?.[0].replace(/\/ATAPI/i, '');
  const link = /^SATA (?:II|\d\.\da?)/i.exec(printout.sata_version?.string ?? '')?.[0];
  const security = printout.ata_security?.string ?? '';
  return {
    standard: Object.values(STANDARDS).find((known) => known === standard?.toUpperCase()) ?? null,
    link: {
      standard: link ?? null,
      maxGbps: gbps(speed?.max?.string),
      currentGbps: gbps(speed?.current?.string),
    },
    powerState: 'unknown',
    supports: {
      gpes: null,
      phy: printout.sata_phy_event_counters ? true : lists(LOG.phyCounters),
      sct: sct ? (sct.value & 1) === 1 : printout.ata_smart_data ? false : null,
      rebuildAssist: lists(LOG.rebuildAssist),
      streamErrors: lists(LOG.writeStreamErrors, LOG.readStreamErrors),
      smart: printout.smart_support?.available ?? (printout.ata_smart_attributes ? true : null),
    },
    errorRecovery: recovery
      ? { readSeconds: seconds(recovery.read), writeSeconds: seconds(recovery.write) }
      : null,
    powerConditions: [],
    actuators: [],
    security: /^(En|Dis)abled/i.test(security)
      ? { enabled: /^En/i.test(security), locked: /SEC4/i.test(security), frozen: /, frozen/i.test(security) }
      : null,
    depopulationSeconds: null,
  };
}

const VENDOR_COUNTER = 0x8000;

export function ataSections(printout: Printout, identity: Identity | null): Builders {
  const attributes = attributesIn(printout, identity);
  const statistics = statisticsIn(printout);
  const hours = powerOnHoursOf(attributes, statistics);
  const { ata_pending_defects_log: defects, sata_phy_event_counters: phy } = printout;
  return {
    smart() {
      const verdict = verdictIn(printout);
      if (attributes.length === 0 && printout.smart_support?.enabled === false) throw smartIsOff();
      return attributes.length > 0 || verdict.passed !== null ? ataSmart(verdict, attributes, hours) : null;
    },
    errors: () => errorsOf(printout, hours, identity?.blocks ?? null),
    selftests: () => selfTestsOf(printout, hours),
    defects: () =>
      defects
        ? {
            pending: defects.count,
            entries: (defects.table ?? []).map(({ lba, power_on_hours = null }) => ({
              ...wide('lba', lba),
              powerOnHours: power_on_hours,
            })),
            grown: null,
            scan: null,
          }
        : null,
    phy: () =>
      phy?.table
        ? {
            reset: phy.reset ?? false,
            counters: phy.table.map(({ id, size, value }) =>
              sataCounter(id & 0xfff, (id & VENDOR_COUNTER) !== 0, size, value),
            ),
            phys: [],
          }
        : null,
    sct: () => sctOf(printout),
    stats: () => (statistics.length > 0 ? { statistics, manufactured: null } : null),
    temps() {
      const temps = tempsOf({
        statistics,
        sct: sctOf(printout)?.temperature,
        history: historyOf(printout),
        attributes,
      });
      return temps.current !== null || temps.history ? temps : null;
    },
    farm() {
      const farm = farmOf(printout, 'ata');
      return farm && withSmartHours(farm, hours);
    },
    logs() {
      const [gpl, smart] = [directoryIn(printout, 'gp_sectors'), directoryIn(printout, 'smart_sectors')];
      return gpl || smart ? ataLogs(gpl, smart) : null;
    },
    info: () => identity && infoIn(printout),
  };
}
