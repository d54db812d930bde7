/** Counts from the error logs. */
import { isLive, trusted, type Report } from '../../report/report.js';
import { newestDeviceFault, newestMediaError } from '../logged-errors.js';
import type { Settings } from '../settings.js';
import { total, type Observations } from './sources.js';

export function errorLogs(report: Report, settings: Settings): Observations {
  const errors = trusted(report, 'errors');
  // A live drive's stream errors are counted in the journal. A file has only those of its own read.
  const { writeStreamErrors, readStreamErrors } = isLive(report) ? {} : report.sections;
  const justRead = { dated: { old: 0, newestAgeMs: 0 } };
  return {
    'uncorrectable:read': total('uncorrected read errors', { errors: errors?.read?.uncorrected }),
    'uncorrectable:write': total('uncorrected write errors', { errors: errors?.write?.uncorrected }),
    'uncorrectable:verify': total('uncorrected verify errors', { errors: errors?.verify?.uncorrected }),
    media: errors && errors.log !== null ? newestMediaError(errors, settings) : null,
    'device-fault': errors && errors.log !== null ? newestDeviceFault(errors, settings) : null,
    'stream:write': total('write stream errors', { file: writeStreamErrors?.data?.count }, justRead),
    'stream:read': total('read stream errors', { file: readStreamErrors?.data?.count }, justRead),
  };
}
