/** Informational exceptions (page 2Fh): a SAS drive's verdict on itself. */
import { hex } from '../../common/text.js';
import { logPage } from './log-page.js';
import { unsignedCelsius } from './temperature.js';

export interface Exception {
  asc: number;
  ascq: number;
  kind: 'failure-predicted' | 'warning' | 'other';
  meaning: string;
}

const FAILURE_PREDICTED = 0x5d;
const WARNING = 0x0b;
const TEST_TRIGGER = 0xff;

const WARNINGS: Record<number, string> = {
  0x01: 'it is too hot',
  0x03: 'a background self-test failed',
  0x04: 'a pre-scan found a medium error',
  0x05: 'a background scan found a medium error',
  0x14: 'the status of a head has changed',
};

/** As in `0Bh/05h`. */
export const exceptionCode = (asc: number, ascq: number): string => `${hex(asc)}/${hex(ascq)}`;

/** Null if the code reports nothing. */
export function exceptionOf(asc: number, ascq: number): Exception | null {
  if (asc === 0) return null;
  const code = exceptionCode(asc, ascq);
  if (asc === WARNING) return { asc, ascq, kind: 'warning', meaning: WARNINGS[ascq] ?? `warning ${code}` };
  if (asc !== FAILURE_PREDICTED) return { asc, ascq, kind: 'other', meaning: `code ${code}` };
  return ascq === TEST_TRIGGER
    ? { asc, ascq, kind: 'other', meaning: 'a test of the reporting, not a real prediction' }
    : { asc, ascq, kind: 'failure-predicted', meaning: `failure predicted, code ${code}` };
}

/** Null if the page lacks its one parameter, and so gives no verdict. */
export const exceptionsPage = logPage([0x2f, 0], 'Informational exceptions', (parameters) => {
  const general = parameters.get(0);
  if (!general) return null;
  const temperature = unsignedCelsius(general, 6, 'Temperature');
  return {
    exception: exceptionOf(general.uint(4, 1, 'Additional sense code'), general.uint(5, 1, 'Qualifier')),
    temperature: temperature === 0 ? null : temperature,
  };
});
