import { duration, grouped } from '../common/text.js';
import { localTimeOf, localZoneOf } from '../common/time.js';

const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'];

/** In powers of ten, as drives are sold. */
export function bytes(count: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(count, 1) / 0.9995) / 3), BYTE_UNITS.length - 1);
  const value = count / 1000 ** power;
  return `${power === 0 ? value : value.toFixed(value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2)} ${BYTE_UNITS[power] ?? ''}`;
}

type Maybe = number | null | undefined;

/** Formats a value that may be unknown. */
export const ifKnown = <T, Text = string>(
  value: T | null | undefined,
  format: (value: T) => Text,
): Text | null => (value === null || value === undefined ? null : format(value));

export const count = (value: Maybe, exact?: string): string | null => ifKnown(exact ?? value, grouped);

export const celsius = (value: Maybe): string | null => ifKnown(value, (degrees) => `${degrees} °C`);

export const celsiusRange = (min: Maybe, max: Maybe): string | null =>
  min === null || min === undefined
    ? ifKnown(celsius(max), (top) => `up to ${top}`)
    : ifKnown(celsius(max), (top) => `${min} to ${top}`);

export const hours = (value: Maybe): string | null =>
  ifKnown(value, (it) => `${grouped(it)} h${it < 48 ? '' : ` (${duration(it)})`}`);

export const age = (value: Maybe): string | null =>
  ifKnown(value, (it) => (it === 0 ? 'under 1 hour' : duration(it)));

export const yesNo = (value: boolean | null | undefined): string | null =>
  ifKnown(value, (it) => (it ? 'yes' : 'no'));

/** Local time, as in `2026-01-31 17:00 UTC-10:00`. */
export const moment = (iso: string): string => `${localTimeOf(iso)} ${localZoneOf(iso)}`;

export const joined = (parts: (string | null | undefined | false)[], separator = ', '): string | null => {
  const known = parts.filter(Boolean);
  return known.length > 0 ? known.join(separator) : null;
};
