/** Self-test results (page 10h). Parameter 1 is the newest. */
import { describeSense, type SenseCode } from '../../common/sense.js';
import type { Fields } from '../fields.js';
import { wide } from '../numbers.js';
import type { SelfTest, SelfTestResult } from '../self-test.js';
import { logPage, parametersFrom } from './log-page.js';

/** Codes 1 and 2 run in the background, 5 and 6 in the foreground. */
const TYPES: Record<number, SelfTest['type']> = {
  0: 'default',
  1: 'short',
  2: 'extended',
  5: 'short',
  6: 'extended',
};

const RESULTS: Record<number, SelfTestResult> = {
  0x0: ['passed', 'passed'],
  0x1: ['aborted', 'aborted by the host'],
  0x2: ['aborted', 'interrupted by a reset'],
  0x3: ['incomplete', 'could not complete'],
  0x4: ['failed', 'failed, segment unknown'],
  0x5: ['failed', 'first segment failed'],
  0x6: ['failed', 'second segment failed'],
  0x7: ['failed', 'a later segment failed'],
  0xf: ['running', 'running'],
};

const resultOf = (code: number): SelfTestResult => RESULTS[code] ?? ['reserved', 'reserved code'];

export const selfTestsPage = logPage([0x10, 0], 'Self-test results', (parameters) =>
  parametersFrom(parameters, 1, 20)
    .filter((parameter) => parameter.peek(4, 1) !== 0 || parameter.peek(6, 2) !== 0)
    .map(decodeTest),
);

function decodeTest(parameter: Fields): SelfTest {
  const typeCode = parameter.bits(4, 1, [7, 5], 'Type', (code) => TYPES[code]);
  const resultCode = parameter.bits(4, 1, [3, 0], 'Result', (code) => resultOf(code)[1]);
  parameter.uint(5, 1, 'Segment');
  const lba = parameter.bigOrNull(8, 8, 'First failing LBA');
  const sense = {
    key: parameter.bits(16, 1, [3, 0], 'Sense key'),
    asc: parameter.uint(17, 1, 'Additional sense code'),
    ascq: parameter.uint(18, 1, 'Qualifier'),
  };
  return scsiSelfTest(typeCode, resultCode, parameter.uint(6, 2, 'Power-on hours'), lba, sense);
}

export function scsiSelfTest(
  typeCode: number,
  resultCode: number,
  powerOnHours: number,
  lba: bigint | null,
  sense: SenseCode,
): SelfTest {
  const [result, description] = resultOf(resultCode);
  return {
    type: TYPES[typeCode] ?? 'other',
    typeCode,
    result,
    resultCode,
    description,
    remainingPercent: null,
    powerOnHours,
    ...wide('lba', result === 'failed' ? lba : null),
    sense: sense.key === 0 ? null : describeSense(sense),
  };
}
