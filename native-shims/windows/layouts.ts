import { CStruct, type PointerSize } from '../c-struct.js';

/** Control codes of `ntddscsi.h` and `winioctl.h`. */
export const IOCTL = {
  IOCTL_ATA_PASS_THROUGH: 0x4d02c,
  IOCTL_ATA_PASS_THROUGH_DIRECT: 0x4d030,
  IOCTL_SCSI_PASS_THROUGH: 0x4d004,
  IOCTL_SCSI_PASS_THROUGH_DIRECT: 0x4d014,
  IOCTL_SCSI_GET_ADDRESS: 0x41018,
  IOCTL_STORAGE_QUERY_PROPERTY: 0x2d1400,
  IOCTL_VOLUME_GET_VOLUME_DISK_EXTENTS: 0x560000,
};

/** The Windows structures hddlog uses. Each `_DIRECT` twin has a pointer in place of `DataBufferOffset`. */
export const windowsStructs = (pointerSize: PointerSize) => ({
  ATA_PASS_THROUGH_EX: new CStruct(
    {
      Length: 2,
      AtaFlags: 2,
      PathId: 1,
      TargetId: 1,
      Lun: 1,
      ReservedAsUchar: 1,
      DataTransferLength: 4,
      TimeOutValue: 4,
      ReservedAsUlong: 4,
      DataBufferOffset: 'pointer',
      PreviousTaskFile: { bytes: 8 },
      CurrentTaskFile: { bytes: 8 },
    },
    pointerSize,
  ),
  SCSI_PASS_THROUGH: new CStruct(
    {
      Length: 2,
      ScsiStatus: 1,
      PathId: 1,
      TargetId: 1,
      Lun: 1,
      CdbLength: 1,
      SenseInfoLength: 1,
      DataIn: 1,
      DataTransferLength: 4,
      TimeOutValue: 4,
      DataBufferOffset: 'pointer',
      SenseInfoOffset: 4,
      Cdb: { bytes: 16 },
    },
    pointerSize,
  ),
  SCSI_ADDRESS: new CStruct({ Length: 4, PortNumber: 1, PathId: 1, TargetId: 1, Lun: 1 }, pointerSize),
  STORAGE_PROPERTY_QUERY: new CStruct(
    { PropertyId: 4, QueryType: 4, AdditionalParameters: { bytes: 1 } },
    pointerSize,
  ),
  STORAGE_DEVICE_DESCRIPTOR: new CStruct(
    {
      Version: 4,
      Size: 4,
      DeviceType: 1,
      DeviceTypeModifier: 1,
      RemovableMedia: 1,
      CommandQueueing: 1,
      VendorIdOffset: 4,
      ProductIdOffset: 4,
      ProductRevisionOffset: 4,
      SerialNumberOffset: 4,
      BusType: 4,
      RawPropertiesLength: 4,
      RawDeviceProperties: { bytes: 1 },
    },
    pointerSize,
  ),
  // With its one DISK_EXTENT written out. The 64-bit members align to eight bytes on 32-bit Windows too.
  VOLUME_DISK_EXTENTS: new CStruct(
    {
      NumberOfDiskExtents: 4,
      _beforeExtents: 4,
      'Extents[0].DiskNumber': 4,
      _beforeOffset: 4,
      'Extents[0].StartingOffset': { bytes: 8 },
      'Extents[0].ExtentLength': { bytes: 8 },
    },
    pointerSize,
  ),
  SECURITY_ATTRIBUTES: new CStruct(
    { nLength: 4, lpSecurityDescriptor: 'pointer', bInheritHandle: 4 },
    pointerSize,
  ),
});
