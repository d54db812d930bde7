import { sctStatus, type SctTemperature } from '../logs/ata/sct-status.js';
import { temperatureHistory, type TemperatureHistory } from '../logs/ata/temperature-history.js';
import { environmentPage, temperaturePage } from '../logs/scsi/temperature.js';
import type { Statistic } from '../logs/statistic.js';
import { believableCelsius, believableLimit, LOWEST_LIMIT } from '../logs/temperature.js';
import { borrowAttributes, temperatureOf, type Attribute } from './attributes.js';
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

/** Takes each figure from the first source that has a believable one. */
export function tempsOf({ statistics, sct, history = null, attributes }: TempSources): Temps {
  const stated = (key: string) => believableCelsius(statisticOf(statistics ?? [], key));
  return {
    current: stated('temperature') ?? believableCelsius(sct?.current) ?? temperatureOf(attributes ?? []),
    limit:
      believableLimit(stated('temperatureLimit')) ??
      sct?.limit ??
      believableLimit(history?.recommendedMax) ??
      believableLimit(history?.limitMax),
    min: sct?.min ?? null,
    max: believableCelsius(sct?.max),
    lifetimeMin: sct?.lifetimeMin ?? stated('lifetimeMin'),
    lifetimeMax: believableCelsius(sct?.lifetimeMax) ?? stated('lifetimeMax'),
    history,
  };
}

export const readTemps = byProtocol<Temps>({
  async ata(drive, reading) {
    const { brief } = reading.options;
    const sources: TempSources = { statistics: await reading.optional(() => readStatistics(drive, reading)) };
    const stated = (key: string) => statisticOf(sources.statistics ?? [], key) !== null;
    // Frequent SCT status reads can freeze some Toshiba drives, so a routine check makes none that it can do without.
    if (drive.mayHave('sct') && !(brief && stated('temperature') && stated('temperatureLimit'))) {
      sources.sct = await reading.optional(
        async () => reading.decode(sctStatus, await drive.sct.status()).temperature,
      );
    }
    if (tempsOf(sources).current === null)
      sources.attributes = await reading.optional(() => borrowAttributes(drive));

    const { current, limit } = tempsOf(sources);
    const needsLimit = limit === null && current !== null && current > LOWEST_LIMIT;
    if ((!brief || needsLimit) && drive.mayHave('sctTables')) {
      sources.history = await reading.optional(async () =>
        reading.decode(temperatureHistory, await drive.sct.temperatureHistory()),
      );
    }
    if (current === null && !sources.history) throw drive.session.lacks('temperature reading');
    return tempsOf(sources);
  },

  async scsi(drive, reading) {
    const page = await reading.optionalPage(drive, temperaturePage);
    const sensor = await reading.optionalPage(drive, environmentPage);
    reading.requireSomething('temperature pages');
    return {
      current: page?.current ?? sensor?.current ?? null,
      limit: page?.limit ?? null,
      min: sensor?.min ?? null,
      max: sensor?.max ?? null,
      lifetimeMin: sensor?.lifetimeMin ?? null,
      lifetimeMax: sensor?.lifetimeMax ?? null,
      history: null,
    };
  },
});
