// The simulated server whose state directories are in test/frozen/upgrade-*. Days up to 11 must stay as they are.
import { attributes, loggedError, phy, sas, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { sysfsView } from '../simulator/host.js';
import { Translator } from '../simulator/translator.js';

export const timeOn = (day) => new Date(Date.parse('2026-03-01T12:00:00Z') + Math.round(day * 86_400_000));

const failedTest = (hours) => ({ type: 2, status: 0x70, hours, lba: 4096 });
const streams = (entries) => ({ pages: 1, 0x21: [], 0x22: entries });
const FAULTY_MEMBER = { level: 'raid5', members: 4, missing: 1, role: 'faulty' };

/** By path. The first release gets none of the drives that it had no rule for. */
export function drivesOn(day, { isFirstRelease }) {
  /** The value of the latest day that has come. */
  const since = (byDay) => Object.entries(byDay).findLast(([from]) => day >= Number(from))?.[1];
  const ata = (serial, raws, more) =>
    sata({
      serial,
      wwn: undefined,
      attributes: attributes(raws),
      elements: heads(4),
      phy: phy().slice(0, 1),
      ...more,
    });
  const attached = (drive, more) => ({
    drive: drive.scsi ? drive : new Translator(drive),
    ...sysfsView(drive),
    ...more,
  });

  const hot = ata(
    'CABLE-AND-HEAT',
    { 199: since({ 10: 5 }) },
    { streams: streams(day === 10 ? [{ lba: 8192, sectors: 16 }] : []) },
  );
  hot.spec.statistics[5][32] = since({ 0: 47, 10: 66 });
  const hanging = ata('HANGS-ON-GPES');
  if (day >= 8) hanging.faults.gpes = { transport: { host: 3 } };
  const bridge = { vendor: 'BRIDGE', refuses: (_, cdb) => cdb[0] === 0x85 };

  return {
    '/dev/sda': attached(
      ata(
        'WORSENING',
        { 5: since({ 10: 8, 12: 12 }), 197: since({ 9: 8, 10: 24 }) },
        { errors: { pages: 2, entries: since({ 0: [], 10: [loggedError(13_400, 4096)] }) } },
      ),
    ),
    '/dev/sdb': attached(
      ata(
        'ACCEPTED',
        { 5: since({ 9: 40, 12: 48 }), 197: since({ 9: 8, 12: 24 }) },
        {
          elements: heads(4, since({ 9: { 2: 0x64 }, 12: { 2: 0x64, 3: 0x64 } })),
          selfTests: {
            entries: since({ 0: [], 9: [failedTest(13_300)], 12: [failedTest(13_300), failedTest(13_400)] }),
          },
        },
      ),
    ),
    '/dev/sdc': attached(ata('EXPIRED', { 5: since({ 1: 4, 12: 6 }) })),
    '/dev/sdd': attached(hot),
    '/dev/sde': attached(
      sas({
        serial: 'SAS',
        elements: heads(4),
        exception: since({ 10: [0x0b, 0x05] }),
        grown: since({ 0: 3, 11: 5 }),
        selfTests: since({ 0: [], 11: [{ type: 2, result: 7, hours: 21_530, lba: 4096 }] }),
      }),
    ),
    '/dev/sdf': attached(
      ata(
        'SLEEPER',
        {},
        { attributes: [...attributes(), [8, 0x05, since({ 0: 100, 9: 10 }), 10, 20, 0]], standby: day >= 10 },
      ),
    ),
    ...(day < 10 && {
      '/dev/sdg': attached(ata('GONE', {}, { elements: heads(4, since({ 9: { 1: 0x65 } })) })),
    }),
    '/dev/sdh': attached(ata('', { 5: since({ 10: 2 }) })),
    '/dev/sdi': {
      drive: new Translator(ata('BRIDGED', { 5: since({ 10: 2 }), 197: since({ 9: 40, 12: 56 }) }), bridge),
      bus: 'usb',
    },
    '/dev/sdj': attached(ata('NEVER-READ', {}, { standby: true })),
    '/dev/sdk': attached(
      ata('READ-BY-HAND', {}, { streams: streams(day === 0.5 ? [{ lba: 8192, sectors: 16 }] : []) }),
    ),
    ...(!isFirstRelease && {
      '/dev/sdl': attached(
        ata(
          'WORN-SSD',
          {},
          {
            model: 'INTEL SSDSC2BB160G4',
            rpm: 1,
            elements: undefined,
            attributes: [
              [9, 0x32, 100, 100, 0, 13_402],
              [233, 0x32, 1, 1, 0, 0],
            ],
          },
        ),
      ),
      '/dev/sdm': attached(ata('FAILED-BY-MD'), {
        usedBy: since({ 0: [], 10: [{ kind: 'md', name: 'md0', state: 'degraded', array: FAULTY_MEMBER }] }),
      }),
      '/dev/sdn': attached(hanging),
    }),
  };
}

// What is compared of each document. Wording is left out, as it may change.

export const verdictsIn = ({ verdict, findings, drives }) => ({
  verdict,
  findings: findings.map(({ rule }) => rule),
  ...Object.fromEntries(
    drives.map(({ source, verdict, findings }) => {
      const alerts = findings
        .filter(({ severity }) => severity !== 'note')
        .map(({ severity, rule }) => `${severity} ${rule}`);
      return [source, [verdict, ...alerts.sort()].join(', ')];
    }),
  ),
});

export const newsIn = ({ news }) =>
  news
    .map(({ change, time, drive, finding }) => `${change} ${drive?.source ?? 'run'} ${finding.rule} ${time}`)
    .sort();

export const trendsIn = ({ drives }) =>
  Object.fromEntries(
    drives.map(({ identity, trend: { counters, temperatures, events, warnings } }) => [
      identity.serial,
      [
        ...counters
          .filter(({ points }) => points.length > 1)
          .flatMap(({ name, points }) => points.map(({ time, value }) => `${time} ${name} ${value}`)),
        ...events.map(({ time, kind, rule, severity }) => [time, kind, rule, severity].join(' ').trim()),
        temperatures.map(({ date, min, max }) => `${date} ${min}-${max}`).join(', '),
        ...warnings,
      ].sort(),
    ]),
  );
