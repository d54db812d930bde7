/** The information section, which SATA and SAS reports word nearly alike. */
import type { Printout } from '../printout.js';
import { integer, type Listing } from './listing.js';

/** Hours east of Greenwich, for the zone names that mean one thing. CST, BST and IST do not. */
const ZONES: Record<string, number> = {
  ...{ UTC: 0, GMT: 0, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, JST: 9, AEST: 10, AEDT: 11 },
  ...{ EDT: -4, EST: -5, CDT: -5, MDT: -6, MST: -7, PDT: -7, PST: -8 },
};

function secondsOf(localTime = ''): number | undefined {
  const [, date, zone = '', sign, hours, minutes = '0'] =
    /^\w{3} +(\w{3} +\d+ +\d\d:\d\d:\d\d +\d{4}) +([a-z]+|([-+])(\d\d)(\d\d)?)$/i.exec(localTime) ?? [];
  const east = sign ? Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) : ZONES[zone.toUpperCase()];
  const seconds = Date.parse(`${date ?? ''} UTC`) / 1000 - 3600 * (east ?? NaN);
  return seconds > 0 ? seconds : undefined;
}

/** Locales group digits with commas, points, apostrophes and spaces, and a lost code page makes anything of those. */
function capacityOf(text = ''): bigint | undefined {
  const digits = /^(\d.{0,60}?) *bytes/i.exec(text)?.[1]?.replace(/\D/g, '');
  return digits ? BigInt(digits) : undefined;
}

function wwnOf(text = ''): Printout['wwn'] {
  const [naa, oui, id] = (/^(\w) +(\w{6}) +(\w{9})$/.exec(text) ?? [])
    .slice(1)
    .map((it) => integer(`0x${it}`));
  return naa === undefined || oui === undefined || id === undefined ? undefined : { naa, oui, id };
}

function supportOf(report: Listing): Printout['smart_support'] {
  const states = report
    .rows(/^(?:SMART support is: +(\w+)|SMART (Disabled)\. Use|Device supports SMART and is (\w+))/gim)
    .map((row) => row.join(''));
  const says = (state: string) => states.some((it) => it.toLowerCase() === state);
  return {
    available:
      says('unavailable') || report.has(/^Device does not support SMART/im)
        ? false
        : states.length > 0 || undefined,
    enabled: says('enabled') || (says('disabled') ? false : undefined),
  };
}

export function identityIn(report: Listing): Printout {
  const product = report.field('product');
  // In version 5.38, one line has the vendor, the product and the revision.
  const [device, version] = report.match(/^Device: +(\S.*) Version: *(.*)/im);
  const [logical, physical] = /^(\d+) bytes logical(?:, (\d+))?/i
    .exec(report.field('sector_size') ?? report.field('sector_sizes') ?? '')
    ?.slice(1) ?? [report.number('logical_block_size'), report.number('physical_block_size')];
  return {
    local_time: { time_t: secondsOf(report.field('local_time_is')) },
    model_name:
      report.field('device_model') ??
      device?.replace(/ +/g, ' ') ??
      (product === undefined ? report.field('model_number') : `${report.field('vendor') ?? ''} ${product}`),
    serial_number: report.field('serial_number'),
    firmware_version: report.field('firmware_version') ?? report.field('revision') ?? version,
    wwn: wwnOf(report.field('lu_wwn_device_id')),
    user_capacity: { bytes: capacityOf(report.field('user_capacity')) },
    logical_block_size: integer(logical?.toString()),
    physical_block_size: integer((physical ?? logical)?.toString()),
    rotation_rate: /^solid/i.test(report.field('rotation_rate') ?? '') ? 0 : report.number('rotation_rate'),
    form_factor: { name: report.field('form_factor') },
    smart_support: supportOf(report),
  };
}
