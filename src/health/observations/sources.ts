/** Builds a count from the sections that give it. Each source is named after its section. */
import { withoutNulls } from '../../common/records.js';
import { abilitiesOf } from '../../drive/medium.js';
import type { AttributeKey } from '../../logs/ata/attribute-meanings.js';
import { trusted, type Report } from '../../report/report.js';
import type { Gauge, Observation, Total } from '../counters.js';

/** Null where the drive does not give the count. */
export type Observations = Record<string, Observation | null>;
type Sources = Record<string, number | null | undefined>;
type Details<Kind> = Partial<Omit<Kind, 'kind' | 'label'>>;

function counted<Kind extends Total | Gauge>(kind: Kind['kind']) {
  return (label: string, given: Sources, details?: Details<Kind>): Observation | null => {
    const sources = withoutNulls(given);
    return Object.keys(sources).length > 0 ? { kind, label, sources, ...details } : null;
  };
}

export const total = counted<Total>('total');
export const gauge = counted<Gauge>('gauge');

export const attributesFor = (report: Report, key: AttributeKey) =>
  trusted(report, 'smart')?.attributes.filter((attribute) => attribute.key === key) ?? [];

export const packed = ({ identity }: Report) => ({ firmware: identity?.firmware ?? undefined });

/** The sources and the details of a count that an attribute's raw value gives. */
export function fromAttribute<More>(report: Report, key: AttributeKey, more?: More) {
  const [attribute] = attributesFor(report, key);
  return [{ smart: attribute?.reading }, { attribute: attribute?.id, ...packed(report), ...more }] as const;
}

/** Another source counts differently, so it stands in only where the first was read and lacks the figure. */
export const wasRead = (report: Report, name: 'smart' | 'defects') =>
  !abilitiesOf(report).whole ||
  report.sections[name]?.status === 'ok' ||
  (name === 'smart' && !!report.sections.smart?.intact);
