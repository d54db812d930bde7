/** Temperature (page 0Dh) and environmental reporting (0Dh/01h). */
import type { Fields } from '../fields.js';
import { believableLimit } from '../temperature.js';
import { logPage, parametersFrom } from './log-page.js';

const UNAVAILABLE = 0xff;

export function unsignedCelsius(parameter: Fields | undefined, offset: number, name: string): number | null {
  if (!parameter?.has(offset, 1)) return null;
  const value = parameter.uint(offset, 1, name, (degrees) =>
    degrees === UNAVAILABLE ? 'no reading' : `${degrees} °C`,
  );
  return value === UNAVAILABLE ? null : value;
}

export const temperaturePage = logPage([0x0d, 0], 'Temperature', (parameters) => {
  const limit = unsignedCelsius(parameters.get(1), 5, 'Reference temperature');
  return { current: unsignedCelsius(parameters.get(0), 5, 'Temperature'), limit: believableLimit(limit) };
});

/** The first temperature sensor. Codes from 100h on are humidity sensors. */
export const environmentPage = logPage([0x0d, 1], 'Environmental reporting', (parameters) => {
  const [sensor] = parametersFrom(parameters, 0, 0xff);
  if (!sensor) return null;
  return {
    current: sensor.celsius(5, 'Temperature'),
    lifetimeMax: sensor.celsius(6, 'Highest ever'),
    lifetimeMin: sensor.celsius(7, 'Lowest ever'),
    max: sensor.celsius(8, 'Highest since power-on'),
    min: sensor.celsius(9, 'Lowest since power-on'),
  };
});
