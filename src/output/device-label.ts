import { pathOf } from '../health/memory.js';
import type { Report } from '../report/report.js';

/** The `device` label of a metric, as smartctl_exporter has it, so that the two can be joined. */
export const deviceLabel = (drive: Report): string => pathOf(drive).replace(/^\/dev\/|^\\\\\.\\/, '');
