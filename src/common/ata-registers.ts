export const ATA_STATUS = { busy: 0x80, ready: 0x40, deviceFault: 0x20, dataRequest: 0x08, error: 0x01 };

/** The other bits mean nothing while the drive is busy, and a dead link reads as a request for data too. */
export const showsDeviceFault = (status: number): boolean =>
  (status & (ATA_STATUS.busy | ATA_STATUS.dataRequest | ATA_STATUS.deviceFault)) === ATA_STATUS.deviceFault;

export const ATA_ERROR = { ICRC: 0x80, UNC: 0x40, IDNF: 0x10, ABRT: 0x04, CCTO: 0x01 };

export type AtaErrorName = keyof typeof ATA_ERROR;

export const ATA_ERROR_MEANINGS: Record<AtaErrorName, string> = {
  ICRC: 'link CRC error',
  UNC: 'unreadable data',
  IDNF: 'address not found',
  ABRT: 'aborted',
  CCTO: 'time limit expired',
};

export const errorNames = (register: number): AtaErrorName[] =>
  (Object.keys(ATA_ERROR) as AtaErrorName[]).filter((name) => register & ATA_ERROR[name]);
