/** VPD page 83h, as far as it tells nodes apart. SPC-5 7.7.6. */

const SAS = 6;
const PROTOCOL_VALID = 0x80;
const TARGET_PORT = 0x10;
/** T10, EUI-64, NAA and SCSI name, each of the logical unit. */
const UNIT_NAMES = [1, 2, 3, 8];

/** Each with its four-byte header. One that is cut short is left out. */
function designatorsIn(page?: Buffer): Buffer[] {
  if (page?.[1] !== 0x83 || page.length < 4) return [];
  const end = Math.min(page.length, 4 + page.readUInt16BE(2));
  const designators = [];
  for (let at = 4, next; at + 4 <= end; at = next) {
    next = at + 4 + page.readUInt8(at + 3);
    if (next <= end) designators.push(page.subarray(at, next));
  }
  return designators;
}

/** Each as `type:hex`. */
export const unitNamesIn = (page?: Buffer): string[] =>
  designatorsIn(page).flatMap((designator) => {
    const [type, value] = [designator.readUInt8(1) & 0x3f, designator.subarray(4)];
    return UNIT_NAMES.includes(type) && value.some((byte) => byte !== 0)
      ? `${type}:${value.toString('hex')}`
      : [];
  });

/** A SAS drive names its port, and a volume has none. */
export const hasSasPort = (page?: Buffer): boolean =>
  designatorsIn(page).some(
    (it) => it.readUInt8(0) >> 4 === SAS && (it.readUInt8(1) & 0xb0) === (PROTOCOL_VALID | TARGET_PORT),
  );
