/** SCT Status (log E0h). WD Ultrastar HC580 specification, table 51; ACS-4 for bytes 205 and 214 to 217. */
import { isZero } from '../../common/bytes.js';
import type { Fields } from '../fields.js';
import { unlessZero, wide } from '../numbers.js';
import type { Structure } from '../structure.js';
import { believableLimit } from '../temperature.js';
import { actionName, functionName, SCT_RUNNING, statusName } from './sct-codes.js';

const STATES = ['active', 'standby', 'sleep', 'self-test', 'offline-collection', 'sct-command'] as const;

export interface SctTemperature {
  current: number | null;
  /** `min` and `max` are since power-on. */
  min: number | null;
  max: number | null;
  lifetimeMin: number | null;
  lifetimeMax: number | null;
  /** The maker's highest operating temperature. */
  limit: number | null;
  /** Sampling intervals spent outside the operating range. */
  overLimitCount: number | null;
  underLimitCount: number | null;
}

export interface SctStatus {
  formatVersion: number;
  sctVersion: number;
  sctSpec: number;
  state: (typeof STATES)[number] | 'reserved';
  stateCode: number;
  /** A Write Same has covered the whole drive, and nothing has been written since. */
  segmentInitialized: boolean;
  extendedStatus: string;
  extendedStatusCode: number;
  action: string;
  actionCode: number;
  function: string;
  functionCode: number;
  /** A background SCT command is at work, and any other command would abort it. */
  running: boolean;
  lba: number | null;
  lbaExact?: string;
  temperature: SctTemperature;
  smartPassed: boolean | null;
  minRecoverySeconds: number | null;
}

const SMART_VERDICTS: Record<number, boolean> = { 0xc24f: true, 0x2cf4: false };

const NO_TEMPERATURES: SctTemperature = {
  current: null,
  min: null,
  max: null,
  lifetimeMin: null,
  lifetimeMax: null,
  limit: null,
  overLimitCount: null,
  underLimitCount: null,
};

/** The temperatures of a status page, unless the drive has left them blank, and its limit if that is one. */
export function sctTemperatureOf(stated: Partial<SctTemperature>): SctTemperature {
  const { current, min, max, lifetimeMin, lifetimeMax, limit } = stated;
  return [current, min, max, lifetimeMin, lifetimeMax].some(Boolean)
    ? { ...NO_TEMPERATURES, ...stated, limit: believableLimit(limit) }
    : NO_TEMPERATURES;
}

export const sctStateOf = (code: number): SctStatus['state'] => STATES[code] ?? 'reserved';

export const sctStatus: Structure<SctStatus> = {
  title: 'SCT status',
  order: 'le',
  paged: true,
  decode(fields) {
    const formatVersion = fields.uint(0, 2, 'Format version');
    const known = formatVersion === 2 || formatVersion === 3;
    if (!known)
      fields.warn(
        `Format version ${formatVersion} is not known, so only the state and the last command are shown.`,
      );
    const stateCode = fields.uint(10, 1, 'Drive state', sctStateOf);
    const extendedStatusCode = fields.uint(14, 2, 'Extended status', statusName);
    const actionCode = fields.uint(16, 2, 'Action', actionName);
    const functionCode = fields.uint(18, 2, 'Function', (code) => functionName(actionCode, code));
    // The state is no guide: many SSDs give 5 whenever they are asked, and count this very read as the command.
    const running = extendedStatusCode === SCT_RUNNING;
    const lba = fields.big(40, 8, 'LBA of the background command');
    fields.raw(480, 32, 'Vendor-specific');
    return {
      formatVersion,
      sctVersion: fields.uint(2, 2, 'SCT version', () => 'vendor-defined'),
      sctSpec: fields.uint(4, 2, 'SCT technical report level'),
      state: sctStateOf(stateCode),
      stateCode,
      segmentInitialized: fields.flag(6, 4, 0, 'Segment initialized'),
      extendedStatus: statusName(extendedStatusCode),
      extendedStatusCode,
      action: actionName(actionCode),
      actionCode,
      function: functionName(actionCode, functionCode),
      functionCode,
      running,
      ...wide('lba', running ? lba : null),
      ...(known
        ? decodeTail(fields, formatVersion)
        : { temperature: NO_TEMPERATURES, smartPassed: null, minRecoverySeconds: null }),
    };
  },
};

function decodeTail(
  fields: Fields,
  version: number,
): Pick<SctStatus, 'temperature' | 'smartPassed' | 'minRecoverySeconds'> {
  // Early version 2 has only bytes 200, 202 and 204. The zeros between are not 0 °C.
  const early =
    version === 2 &&
    fields.peek(201, 1) === 0 &&
    fields.peek(203, 1) === 0 &&
    isZero(fields.bytes.subarray(206, 214));
  const recovery = unlessZero(
    fields.uint(216, 2, 'Shortest error recovery limit', () => 'tenths of a second'),
  );
  const verdict = fields.uint(
    214,
    2,
    'SMART status',
    (code) => ({ true: 'passed', false: 'failing' })[String(SMART_VERDICTS[code])] ?? 'not reported',
  );
  const temperature = {
    current: fields.celsius(200, 'Current temperature'),
    min: early ? null : fields.celsius(201, 'Lowest since power-on'),
    max: fields.celsius(202, 'Highest since power-on'),
    lifetimeMin: early ? null : fields.celsius(203, 'Lowest ever'),
    lifetimeMax: fields.celsius(204, 'Highest ever'),
    limit: fields.celsius(205, 'Highest operating temperature'),
    overLimitCount: early ? null : fields.uint(206, 4, 'Intervals over the limit'),
    underLimitCount: early ? null : fields.uint(210, 4, 'Intervals under the limit'),
  };
  return {
    temperature: sctTemperatureOf(temperature),
    smartPassed: SMART_VERDICTS[verdict] ?? null,
    minRecoverySeconds: recovery === null ? null : recovery / 10,
  };
}
