/** Which SCSI hosts are RAID controllers. On a machine with none, this is all of the folder that runs. */
import { basename } from 'node:path';
import type { Device } from '../../host.js';
import { entriesOf, targetOf, textOf } from '../attributes.js';
import { hasSasPort } from './designators.js';

export interface ScsiAddress {
  host: number;
  channel: number;
  target: number;
}

export interface Driver {
  isVolume(address: ScsiAddress, device: Device): boolean;
  /** How its drives are reached: by one of hddlog's two protocols, or as sg nodes that the driver makes of them all. */
  reach?: 'megaraid' | 'cciss' | 'sg';
  /** smartctl's `-d` for the first drive, and the node it wants, unless that is the volume's or the controller's own. */
  smartctl?: { type: string; node: 'volume' | 'controller' | `/dev/${string}` };
}

const onChannel = (number: number) => (address: ScsiAddress) => address.channel === number;
const named =
  (pattern: RegExp) =>
  (_: ScsiAddress, { label }: Device) =>
    pattern.test(label?.model ?? '');

/** A PERC 11 has non-RAID disks on these channels too. */
const MEGARAID: Driver = {
  isVolume: ({ channel }, { cached }) =>
    channel >= 2 &&
    cached.inquiry?.toString('latin1', 8, 12) !== 'ATA ' &&
    !hasSasPort(cached.identifiersPage),
  reach: 'megaraid',
};
const SMART_ARRAY: Driver = { isVolume: onChannel(1), reach: 'cciss' };
const FUSION_MPT: Driver = { isVolume: onChannel(1), reach: 'sg' };
const threeWare = (node: `/dev/${string}`): Driver => ({
  isVolume: named(/^(3ware|AMCC|LSI)\b/),
  smartctl: { type: '3ware,0', node },
});

const DRIVERS = new Map<string, Driver>([
  ['megaraid_sas', MEGARAID],
  ['hpsa', SMART_ARRAY],
  ['smartpqi', SMART_ARRAY],
  ['mptsas', FUSION_MPT],
  ['mpt2sas', FUSION_MPT],
  ['mpt3sas', FUSION_MPT],
  ['aacraid', { isVolume: onChannel(0), reach: 'sg', smartctl: { type: 'aacraid,0,0,0', node: 'volume' } }],
  ['arcmsr', { isVolume: named(/^Areca\b/), smartctl: { type: 'areca,1', node: 'controller' } }],
  ['hptiop', { isVolume: named(/^HPT\b/), smartctl: { type: 'hpt,1/1', node: 'volume' } }],
  ['3w-xxxx', threeWare('/dev/twe0')],
  ['3w-9xxx', threeWare('/dev/twa0')],
  ['3w-sas', threeWare('/dev/twl0')],
  ['mpi3mr', { isVolume: named(/\bPERC\b|MegaRAID|^BROADCOM\b/) }],
]);

export interface RaidHost extends Driver {
  number: number;
  driver: string;
}

/** A host whose firmware hddlog talks to. */
export const isCovered = (host: RaidHost): host is RaidHost & { reach: 'megaraid' | 'cciss' } =>
  host.reach === 'megaraid' || host.reach === 'cciss';

/** Areca's and 3ware's drivers set no `proc_name`, which then reads `(null)`. Their PCI device has the name. */
export function driverOf(sys: string, host: string): string {
  const folder = targetOf(sys, 'class/scsi_host', host);
  if (!folder) return '';
  const name = textOf(folder, 'proc_name');
  return name && name !== '(null)' ? name : basename(targetOf(folder, '../../../driver') ?? '');
}

export function raidHost(sys: string, number: number): RaidHost | null {
  const driver = driverOf(sys, `host${number}`);
  const known = DRIVERS.get(driver);
  return known ? { ...known, number, driver } : null;
}

export const raidHosts = (sys: string): RaidHost[] =>
  entriesOf(sys, 'class/scsi_host')
    .flatMap((name) => raidHost(sys, Number(name.slice('host'.length))) ?? [])
    .sort((a, b) => a.number - b.number);

export function scsiAddressOf(sys: string, { id }: Device): ScsiAddress | null {
  const hardware = targetOf(sys, id.startsWith('sg') ? 'class/scsi_generic' : 'block', id, 'device');
  const [, host, channel, target] = /^(\d+):(\d+):(\d+):\d+$/.exec(basename(hardware ?? '')) ?? [];
  return host ? { host: Number(host), channel: Number(channel), target: Number(target) } : null;
}
