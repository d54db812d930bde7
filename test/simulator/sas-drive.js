import { elementStatus } from './elements.js';
import { logPages } from './sas-pages.js';
import {
  bigEndian,
  bytes,
  fixedSense,
  framed,
  good,
  inquiryData,
  INVALID_FIELD,
  UNKNOWN_OPCODE,
} from './scsi.js';

const hex = (value) => value.toString(16).padStart(2, '0');

export class SasDrive {
  /** Names such as `inquiry`, `vpd 83` and `page 2f,00`. */
  received = [];
  woken = false;
  /** By name: a reply in place of the drive's own, or a function from the drive's own to another. */
  faults = {};

  constructor(spec) {
    this.spec = spec;
  }

  get inquiry() {
    return inquiryData(this.spec);
  }

  get productPages() {
    const { serial, wwn, ports, targetId, rpm } = this.spec;
    const designator = (association, value) =>
      bytes(
        association ? 0x61 : 0x01,
        (association ? 0x83 : 0x03) | (association << 4),
        0,
        8,
        Buffer.from(value, 'hex'),
      );
    const names = bytes(
      designator(0, wwn),
      ...(ports ? [designator(1, ports[0].address), designator(2, targetId)] : []),
    );
    return {
      0x00: framed(0, 0x00, bytes(0x00, 0x80, 0x83, 0xb1)),
      0x80: framed(0, 0x80, bytes(serial)),
      0x83: framed(0, 0x83, names),
      0xb1: framed(0, 0xb1, bytes(bigEndian(2, rpm), 0, 2, Buffer.alloc(56))),
    };
  }

  scsi(cdb) {
    const name = nameOf(cdb);
    this.received.push(name);
    if (this.spec.standby && !/^(sense|inquiry|vpd)/.test(name))
      Object.assign(this, { woken: true, spec: Object.assign(this.spec, { standby: false }) });
    const fault = this.faults[name];
    const own = () => this.answer(name, cdb);
    return typeof fault === 'function' ? fault(own) : (fault ?? own());
  }

  answer(name, cdb) {
    const { spec } = this;
    const ifAny = (data) => (data ? good(data) : INVALID_FIELD);
    switch (name.split(' ')[0]) {
      case 'ready':
        return good();
      case 'sense':
        return good(spec.pendingSense?.shift() ?? fixedSense(0, ...(spec.standby ? [0x5e, 0x04] : [0, 0])));
      case 'inquiry':
        return good(this.inquiry);
      case 'vpd':
        return ifAny(this.productPages[cdb[2]]);
      case 'capacity16':
        return good(
          bytes(
            bigEndian(8, spec.blocks - 1),
            bigEndian(4, spec.logicalSize),
            0,
            Math.log2(spec.physicalSize / spec.logicalSize),
            Buffer.alloc(18),
          ),
        );
      case 'capacity10':
        return good(
          bytes(bigEndian(4, Math.min(spec.blocks - 1, 0xffffffff)), bigEndian(4, spec.logicalSize)),
        );
      case 'gpes':
        return ifAny(
          spec.elements &&
            elementStatus(spec, {
              filter: cdb[14] >> 6,
              start: cdb.readUInt32BE(6),
              length: cdb.readUInt32BE(10),
              bigEndian: true,
            }),
        );
      case 'page':
        return ifAny(logPages(spec)[name.split(' ')[1]]);
      case 'defects12':
        return ifAny(spec.grown !== undefined && bytes(0, 0x0c, 0, 0, bigEndian(4, 8 * spec.grown)));
      case 'defects10':
        return ifAny(spec.grown !== undefined && bytes(0, 0x0c, bigEndian(2, 8 * spec.grown)));
      case 'mode':
        // Only the page that turns informational exceptions on, without which smartctl gives no verdict.
        return ifAny(
          (cdb[2] & 0x3f) === 0x1c &&
            bytes(15, 0, 0, 0, 0x1c, 10, spec.predictionOff ? 0x08 : 0x10, 4, Buffer.alloc(8)),
        );
      case 'opcodes':
        return cdb[2] === 2 && cdb.readUIntBE(3, 3) === 0x9e0017
          ? good(bytes(0, spec.elements ? 3 : 1, 0, 0))
          : INVALID_FIELD;
      case 'diagnostic':
        return ifAny(this.diagnosticPage(cdb[2]));
      default:
        return UNKNOWN_OPCODE;
    }
  }

  diagnosticPage(page) {
    const { rebuildAssist: assist } = this.spec;
    if (page === 0) return framed(0, 0, bytes(assist ? [0x00, 0x42] : [0x00]));
    return (
      page === 0x42 &&
      assist &&
      framed(0x42, 0, bytes(assist.enabled ? 1 : 0, 0, 0, assist.mask.length, assist.mask, assist.disabled))
    );
  }
}

function nameOf(cdb) {
  const names = {
    0x00: 'ready',
    0x03: 'sense',
    0x12: cdb[1] & 1 ? `vpd ${hex(cdb[2])}` : 'inquiry',
    0x1a: 'mode',
    0x1c: `diagnostic ${hex(cdb[2])}`,
    0x25: 'capacity10',
    0x37: 'defects10',
    0x4d: `page ${hex(cdb[2] & 0x3f)},${hex(cdb[3])}`,
    0x9e: { 0x10: 'capacity16', 0x17: 'gpes' }[cdb[1] & 0x1f],
    0xa3: (cdb[1] & 0x1f) === 0x0c ? 'opcodes' : undefined,
    0xb7: 'defects12',
  };
  return names[cdb[0]] ?? `opcode ${hex(cdb[0])}`;
}
