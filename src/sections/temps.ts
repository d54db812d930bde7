import { sctStatus, type SctTemperature } from '../logs/ata/sct-status.js';
import { temperatureHistory, type TemperatureHistory } from '../logs/ata/temperature-history.js';
import { environmentPage, temperaturePage } from '../logs/scsi/temperature.js';
import type { Statistic } from '../logs/statistic.js';
import {
  agreedCelsius,
  agreedLimit,
  believableCelsius,
  LOWEST_LIMIT,
  USUAL_LIMIT,
} from '../logs/temperature.js';
import { borrowAttributes, makerOf, temperatureOf, type Attribute } from './attributes.js';
import { byProtocol } from './reading.js';
import { readStatistics, statisticOf } from './stats.js';

export interface Temps {
  current: number | null;
  /** The maker's highest operating temperature. */
  limit: number | null;
  /** `min` and `max` are since power-on. */
  min: number | null;
  max: number | null;
  lifetimeMin: number | null;
  lifetimeMax: number | null;
  history: TemperatureHistory | null;
}

/** The places where a SATA drive may state its temperatures. */
export interface TempSources {
  statistics?: Statistic[] | null;
  sct?: SctTemperature | null;
  history?: TemperatureHistory | null;
  attributes?: Attribute[] | null;
}

/** If no two agree, the statistic comes last: some SSDs keep their highest temperature there, or a constant. */
function currentOf(
  statistic: number | null,
  sct: TempSources['sct'],
  attribute: number | null,
): number | null {
  const status = believableCelsius(sct?.current);
  // Some drives give a constant in SCT status, or the reading of their power-on.
  const hasMoved = sct?.min !== status || sct.max !== status;
  return (
    agreedCelsius([statistic, status, attribute]) ??
    (hasMoved ? status : null) ??
    attribute ??
    status ??
    statistic
  );
}

/** Takes the temperature and the limit from the sources that agree, and the rest from the first that is believable. */
export function tempsOf({ statistics, sct, history = null, attributes }: TempSources): Temps {
  const stated = (key: string) => believableCelsius(statisticOf(statistics ?? [], key));
  return {
    current: currentOf(stated('temperature'), sct, temperatureOf(attributes ?? [])),
    // Some drives keep an average in SCT status's limit, so the history's comes before it.
    limit: agreedLimit([
      stated('temperatureLimit'),
      history?.recommendedMax ?? null,
      sct?.limit ?? null,
      history?.limitMax ?? null,
    ]),
    min: sct?.min ?? null,
    max: believableCelsius(sct?.max),
    lifetimeMin: sct?.lifetimeMin ?? stated('lifetimeMin'),
    lifetimeMax: believableCelsius(sct?.lifetimeMax) ?? stated('lifetimeMax'),
    history,
  };
}

function scsiTemps(
  page: Pick<Temps, 'current' | 'limit'> | null,
  sensor: Omit<Temps, 'limit' | 'history'> | null,
): Temps {
  return {
    current: page?.current ?? sensor?.current ?? null,
    limit: page?.limit ?? null,
    min: sensor?.min ?? null,
    max: sensor?.max ?? null,
    lifetimeMin: sensor?.lifetimeMin ?? null,
    lifetimeMax: sensor?.lifetimeMax ?? null,
    history: null,
  };
}

/**
 * Whether a routine check asks for the history, which states the limit twice more. A hard drive is spared that unless it
 * seems too hot. An SSD's first statement is too often wrong.
 */
function needsLimit({ current, limit, lifetimeMax }: Temps, solidState: boolean | null): boolean {
  if (!solidState) return (current ?? 0) > (limit ?? LOWEST_LIMIT);
  return (current ?? 0) > LOWEST_LIMIT || (lifetimeMax ?? 0) > (limit ?? USUAL_LIMIT.solidState);
}

export const readTemps = byProtocol<Temps>({
  async ata(drive, reading) {
    const { brief } = reading.options;
    const sources: TempSources = {
      statistics: await reading.optional(() => readStatistics(drive, reading)),
      attributes: await borrowAttributes(drive),
    };
    const stated = (key: string) => statisticOf(sources.statistics ?? [], key);
    // Frequent SCT status reads can freeze some Toshiba drives, so a routine check makes none that it can do without.
    const isOptional = brief && stated('temperature') !== null && stated('temperatureLimit') !== null;
    const isDisputed = tempsOf(sources).current !== stated('temperature');
    const status =
      drive.mayHave('sct') && (!isOptional || isDisputed)
        ? await reading.optional(async () => reading.decode(sctStatus, await drive.sct.status()))
        : null;
    // Its highest temperature may be far above the statistic's, and would pass for a rise in the checks that read it.
    sources.sct = status && { ...status.temperature, ...(isOptional && { lifetimeMax: null }) };

    const soFar = tempsOf(sources);
    if ((!brief || needsLimit(soFar, makerOf(drive).solidState)) && drive.mayHave('sctTables')) {
      sources.history = await reading.optional(async () =>
        reading.decode(temperatureHistory, await drive.sct.temperatureHistory()),
      );
    }
    if (soFar.current === null && !sources.history) throw drive.session.lacks('temperature reading');
    await reading.salvage(() =>
      tempsOf({
        ...sources,
        sct: reading.ifSound(status) && sources.sct,
        history: reading.ifSound(sources.history),
      }),
    );
    return tempsOf(sources);
  },

  async scsi(drive, reading) {
    const page = await reading.optionalPage(drive, temperaturePage);
    const sensor = await reading.optionalPage(drive, environmentPage);
    reading.requireSomething('temperature pages');
    await reading.salvage(() => scsiTemps(reading.ifSound(page), reading.ifSound(sensor)));
    return scsiTemps(page, sensor);
  },
});
