/** Counts of errors between the drive and its host. */
import { hex } from '../../common/text.js';
import type { PhyCounter } from '../../logs/phy-counter.js';
import { trusted, type Report } from '../../report/report.js';
import type { Observation } from '../counters.js';
import { loggedLinkErrors } from '../logged-errors.js';
import type { Settings } from '../settings.js';
import { fromAttribute, total, wasRead, type Observations } from './sources.js';

export function link(report: Report, { sasLinkNoise }: Settings): Observations {
  const phy = (trusted(report, 'phy')?.counters ?? [])
    .filter(({ kind }) => kind === 'error')
    .map((counter): [string, Observation | null] => [
      phyName(counter),
      total(phyLabel(counter), { phy: counter.value }, { noise: counter.port === null ? 0 : sasLinkNoise }),
    ]);
  const errors = trusted(report, 'errors');
  const logged = errors?.entries.length ? loggedLinkErrors(errors) : null;
  // Where the attribute stays at zero, the entries are of transfers that a reset cut short.
  const crc = total(
    'CRC errors',
    ...fromAttribute(report, 'crcErrors', { firmware: undefined, recentForHours: logged?.recentForHours }),
  );
  return {
    'link:crc': crc,
    'link:logged': !crc && wasRead(report, 'smart') ? logged : null,
    timeouts: total('command timeouts', ...fromAttribute(report, 'timeouts')),
    ...Object.fromEntries(phy),
  };
}

const phyName = ({ id, port, phy }: PhyCounter) =>
  `link:${port === null ? 'sata' : `${port}.${phy ?? 0}`}.${hex(id, 3)}`;

const phyLabel = ({ name, port }: PhyCounter) =>
  `${name.replace(/^[A-Z](?=[a-z])/, (initial) => initial.toLowerCase())}${port === null ? '' : ` on port ${port}`}`;
