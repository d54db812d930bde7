/** Things that answer like a disk and are not one, known by the names they give themselves. */
import type { Bus } from '../../native-shims/host.js';

const RAID_VOLUME =
  /MegaRAID|\bPERC\b|LOGICAL VOLUME|ServeRAID|RAID ?\d* (Volume|VOL\b)|^(LSI|AVAGO|BROADCOM|SMC|Adaptec|ASR\d+|AMCC|3ware|Areca)\b|^Intel +(RS[23P]|RMS[\dP]|RT3|SRC[SU]|SROMB)|\bPRAID\b|\bUCS[BC]-M?RAID|^Lenovo +RAID\b/i;
const HYPERVISOR = /^(QEMU|VBOX|VMware|Msft Virtual|Virtual (HD|Disk)|Google Persistent)/i;

export const isEmulated = (model: string): boolean => HYPERVISOR.test(model);

/** `name` is vendor and product. A hypervisor's SATA and USB disks take real commands, and so are not caught here. */
export function volumeKind(name: string, bus: Bus | null): 'raid-volume' | 'virtual' | null {
  if (name.startsWith('ATA ') || bus === 'usb' || bus === 'sata') return null;
  if (RAID_VOLUME.test(name)) return 'raid-volume';
  return isEmulated(name) ? 'virtual' : null;
}
