/*
 * A kernel driver for Wine that provides some \\.\PhysicalDriveN and volumes, and hands each request to stand-in-server.js.
 * It reads the requests through mingw-w64's own headers, and so shares no layout with the code under test.
 * Wine runs drivers in an ordinary process, which is why this one can use Winsock.
 */
#include <ddk/ntddk.h>
#include <ntdddisk.h>
#include <ntddscsi.h>
#include <ntddstor.h>
#include <ntddvol.h>

#include "../wire.h"

/* These headers cannot be included beside the kernel's. */
__declspec(dllimport) int __stdcall WSAStartup(USHORT, void *);
__declspec(dllimport) ULONG_PTR __stdcall socket(int, int, int);
__declspec(dllimport) int __stdcall connect(ULONG_PTR, const void *, int);
__declspec(dllimport) int __stdcall send(ULONG_PTR, const void *, int, int);
__declspec(dllimport) int __stdcall recv(ULONG_PTR, void *, int, int);
__declspec(dllimport) int __stdcall closesocket(ULONG_PTR);
__declspec(dllimport) HANDLE __stdcall OpenProcess(ULONG, int, ULONG);
__declspec(dllimport) int __stdcall CloseHandle(HANDLE);
__declspec(dllimport) int __stdcall ReadProcessMemory(HANDLE, void *, void *, SIZE_T, SIZE_T *);
__declspec(dllimport) int __stdcall WriteProcessMemory(HANDLE, void *, void *, SIZE_T, SIZE_T *);
NTKERNELAPI HANDLE NTAPI PsGetCurrentProcessId(void);

#define ALIGNMENT_MASK 511

static const int DRIVES[] = {20, 21, 23, 24, 25, 26, 27, 30, 31, 40, 41, 42, 43, 44, 59};
/* Volumes are numbered on from the drives, and lettered from R:. */
#define FIRST_VOLUME 90
#define VOLUMES 3
static UCHAR direct_data[1 << 16];

static int receive(ULONG_PTR connection, void *buffer, int length) {
  for (int done = 0, got; done < length; done += got)
    if ((got = recv(connection, (char *)buffer + done, length - done, 0)) <= 0) return 0;
  return 1;
}

/* Only the bytes that the drive returns are written to `data`; the rest stays as the caller left it. */
static NTSTATUS exchange(DEVICE_OBJECT *device, struct wire_request *request, void *data, struct wire_reply *reply) {
  const UCHAR loopback[16] = {2, 0, SERVER_PORT >> 8, SERVER_PORT & 0xff, 127, 0, 0, 1};
  int number = *(int *)device->DeviceExtension;
  request->device[0] = '0' + number / 10;
  request->device[1] = '0' + number % 10;
  ULONG_PTR connection = socket(2, 1, 0);
  int ok = connect(connection, loopback, sizeof loopback) == 0 && send(connection, request, sizeof *request, 0) > 0 &&
           (request->direction != WIRE_OUT || send(connection, data, request->length, 0) > 0) && receive(connection, reply, sizeof *reply) &&
           receive(connection, data, reply->length);
  closesocket(connection);
  if (!ok) return STATUS_DEVICE_NOT_CONNECTED;
  if (reply->claims_all || request->direction == WIRE_OUT) reply->length = request->length;
  return reply->error;
}

/* `place` is an offset into the request's own buffer or, for the direct forms, an address in the caller. */
static NTSTATUS transfer(DEVICE_OBJECT *device, struct wire_request *request, UCHAR *buffer, ULONG size, ULONG_PTR place, struct wire_reply *reply) {
  if (!request->direct) return place + request->length > size ? STATUS_BUFFER_TOO_SMALL : exchange(device, request, buffer + place, reply);
  if (place & ALIGNMENT_MASK || request->length > sizeof direct_data) return STATUS_INVALID_PARAMETER;
  HANDLE caller = OpenProcess(0x38, 0, (ULONG)(ULONG_PTR)PsGetCurrentProcessId());
  NTSTATUS status = STATUS_ACCESS_VIOLATION;
  if (!request->length || ReadProcessMemory(caller, (void *)place, direct_data, request->length, NULL)) {
    status = exchange(device, request, direct_data, reply);
    if (request->length) WriteProcessMemory(caller, (void *)place, direct_data, request->length, NULL);
  }
  CloseHandle(caller);
  return status;
}

static NTSTATUS ata(DEVICE_OBJECT *device, void *buffer, ULONG size, int direct) {
  ATA_PASS_THROUGH_EX *header = buffer;
  if (size < sizeof *header || header->Length != sizeof *header) return STATUS_REVISION_MISMATCH;
  struct wire_request request = {.kind = WIRE_ATA, .command_length = 16, .direct = direct, .length = header->DataTransferLength,
                                 .timeout_ms = 1000 * header->TimeOutValue, .flags = header->AtaFlags};
  request.direction = header->AtaFlags & ATA_FLAGS_DATA_IN ? WIRE_IN : header->AtaFlags & ATA_FLAGS_DATA_OUT ? WIRE_OUT : WIRE_NONE;
  memcpy(request.command, header->PreviousTaskFile, 8);
  memcpy(request.command + 8, header->CurrentTaskFile, 8);
  ULONG_PTR place = direct ? (ULONG_PTR)((ATA_PASS_THROUGH_DIRECT *)buffer)->DataBuffer : header->DataBufferOffset;
  struct wire_reply reply = {0};
  NTSTATUS status = transfer(device, &request, buffer, size, place, &reply);
  memcpy(header->CurrentTaskFile, reply.sense, reply.sense_length);
  header->DataTransferLength = reply.length;
  return status;
}

static NTSTATUS scsi(DEVICE_OBJECT *device, void *buffer, ULONG size, int direct) {
  SCSI_PASS_THROUGH *header = buffer;
  if (size < sizeof *header || header->Length != sizeof *header) return STATUS_REVISION_MISMATCH;
  if (header->SenseInfoOffset < sizeof *header || header->SenseInfoOffset + header->SenseInfoLength > size) return STATUS_INVALID_PARAMETER;
  struct wire_request request = {.kind = WIRE_SCSI, .command_length = header->CdbLength, .direct = direct,
                                 .length = header->DataTransferLength, .timeout_ms = 1000 * header->TimeOutValue};
  request.direction = header->DataIn == SCSI_IOCTL_DATA_IN ? WIRE_IN : header->DataIn == SCSI_IOCTL_DATA_OUT ? WIRE_OUT : WIRE_NONE;
  memcpy(request.command, header->Cdb, 16);
  ULONG_PTR place = direct ? (ULONG_PTR)((SCSI_PASS_THROUGH_DIRECT *)buffer)->DataBuffer : header->DataBufferOffset;
  struct wire_reply reply = {0};
  NTSTATUS status = transfer(device, &request, buffer, size, place, &reply);
  header->ScsiStatus = reply.status;
  if (reply.sense_length && reply.sense_length < header->SenseInfoLength) header->SenseInfoLength = reply.sense_length;
  if (reply.sense_length) memcpy((UCHAR *)buffer + header->SenseInfoOffset, reply.sense, header->SenseInfoLength);
  header->DataTransferLength = reply.length;
  return status;
}

/* The server gives the bus type as the status, and vendor, product, revision and serial as four strings of 48 bytes. */
static NTSTATUS describe(DEVICE_OBJECT *device, void *buffer, ULONG size) {
  STORAGE_PROPERTY_QUERY *query = buffer;
  STORAGE_DEVICE_DESCRIPTOR *descriptor = buffer;
  const ULONG strings = sizeof *descriptor, width = 48;
  if (size < strings + 4 * width || query->PropertyId != StorageDeviceProperty || query->QueryType != PropertyStandardQuery) return STATUS_NOT_SUPPORTED;
  struct wire_request request = {.kind = WIRE_DESCRIBE, .direction = WIRE_IN, .length = 4 * width};
  struct wire_reply reply = {0};
  NTSTATUS status = exchange(device, &request, (UCHAR *)buffer + strings, &reply);
  *descriptor = (STORAGE_DEVICE_DESCRIPTOR){.Version = strings, .Size = strings + 4 * width, .BusType = reply.status, .VendorIdOffset = strings,
                                            .ProductIdOffset = strings + width, .ProductRevisionOffset = strings + 2 * width,
                                            .SerialNumberOffset = strings + 3 * width};
  return status;
}

/* The server gives adapter, bus, target and LUN. */
static NTSTATUS address(DEVICE_OBJECT *device, SCSI_ADDRESS *address, ULONG size) {
  UCHAR parts[4];
  if (size < sizeof *address) return STATUS_BUFFER_TOO_SMALL;
  struct wire_request request = {.kind = WIRE_DESCRIBE, .direction = WIRE_IN, .length = sizeof parts, .flags = IOCTL_SCSI_GET_ADDRESS};
  struct wire_reply reply = {0};
  NTSTATUS status = exchange(device, &request, parts, &reply);
  *address = (SCSI_ADDRESS){.Length = sizeof *address, .PortNumber = parts[0], .PathId = parts[1], .TargetId = parts[2], .Lun = parts[3]};
  return status;
}

/* The server gives drive, start and length for each extent. */
static NTSTATUS extents(DEVICE_OBJECT *device, VOLUME_DISK_EXTENTS *volume, ULONG size) {
  LONGLONG parts[4][3];
  if (size < sizeof *volume + 3 * sizeof(DISK_EXTENT)) return STATUS_BUFFER_OVERFLOW;
  struct wire_request request = {.kind = WIRE_DESCRIBE, .direction = WIRE_IN, .length = sizeof parts, .flags = IOCTL_VOLUME_GET_VOLUME_DISK_EXTENTS};
  struct wire_reply reply = {0};
  NTSTATUS status = exchange(device, &request, parts, &reply);
  DISK_EXTENT *extent = volume->Extents;
  volume->NumberOfDiskExtents = reply.length / sizeof *parts;
  for (ULONG i = 0; i < volume->NumberOfDiskExtents; i++)
    extent[i] = (DISK_EXTENT){.DiskNumber = parts[i][0], .StartingOffset.QuadPart = parts[i][1], .ExtentLength.QuadPart = parts[i][2]};
  return status;
}

static NTSTATUS control(DEVICE_OBJECT *device, ULONG code, void *buffer, ULONG size) {
  switch (code) {
    case IOCTL_ATA_PASS_THROUGH: return ata(device, buffer, size, 0);
    case IOCTL_ATA_PASS_THROUGH_DIRECT: return ata(device, buffer, size, 1);
    case IOCTL_SCSI_PASS_THROUGH: return scsi(device, buffer, size, 0);
    case IOCTL_SCSI_PASS_THROUGH_DIRECT: return scsi(device, buffer, size, 1);
    case IOCTL_SCSI_GET_ADDRESS: return address(device, buffer, size);
    case IOCTL_STORAGE_QUERY_PROPERTY: return describe(device, buffer, size);
    case IOCTL_VOLUME_GET_VOLUME_DISK_EXTENTS: return extents(device, buffer, size);
    default: return STATUS_INVALID_DEVICE_REQUEST;
  }
}

static NTSTATUS NTAPI dispatch(DEVICE_OBJECT *device, IRP *irp) {
  IO_STACK_LOCATION *stack = IoGetCurrentIrpStackLocation(irp);
  NTSTATUS status = STATUS_SUCCESS;
  irp->IoStatus.Information = 0;
  if (stack->MajorFunction == IRP_MJ_DEVICE_CONTROL) {
    ULONG size = stack->Parameters.DeviceIoControl.OutputBufferLength;
    status = control(device, stack->Parameters.DeviceIoControl.IoControlCode, irp->AssociatedIrp.SystemBuffer, size);
    if (status == STATUS_SUCCESS) irp->IoStatus.Information = size;
  }
  irp->IoStatus.Status = status;
  IoCompleteRequest(irp, IO_NO_INCREMENT);
  return status;
}

static void end_with(UNICODE_STRING *name, int number) {
  WCHAR *end = name->Buffer + name->Length / sizeof *end;
  end[-2] = L'0' + number / 10;
  end[-1] = L'0' + number % 10;
}

static NTSTATUS add_device(DRIVER_OBJECT *driver, int number) {
  WCHAR drive[] = L"\\Device\\StandIn00", drive_link[] = L"\\DosDevices\\PhysicalDrive00";
  WCHAR volume[] = L"\\Device\\HarddiskVolume00", letter[] = L"\\DosDevices\\R:";
  int is_volume = number >= FIRST_VOLUME;
  UNICODE_STRING name, link;
  RtlInitUnicodeString(&name, is_volume ? volume : drive);
  RtlInitUnicodeString(&link, is_volume ? letter : drive_link);
  end_with(&name, number);
  if (is_volume) letter[sizeof letter / sizeof *letter - 3] += number - FIRST_VOLUME;
  else end_with(&link, number);
  DEVICE_OBJECT *device;
  NTSTATUS status = IoCreateDevice(driver, sizeof number, &name, FILE_DEVICE_DISK, 0, FALSE, &device);
  if (status != STATUS_SUCCESS) return status;
  *(int *)device->DeviceExtension = number;
  return IoCreateSymbolicLink(&link, &name);
}

NTSTATUS NTAPI DriverEntry(DRIVER_OBJECT *driver, UNICODE_STRING *registry_path) {
  static char winsock_data[512];
  /* A driver that imports kernel32 is also called as a DLL would be, with a small reason code here. */
  if ((ULONG_PTR)registry_path < 4) return TRUE;
  WSAStartup(0x0202, winsock_data);
  driver->MajorFunction[IRP_MJ_CREATE] = driver->MajorFunction[IRP_MJ_CLOSE] = driver->MajorFunction[IRP_MJ_DEVICE_CONTROL] = dispatch;
  NTSTATUS status = STATUS_SUCCESS;
  for (unsigned i = 0; i < sizeof DRIVES / sizeof *DRIVES && status == STATUS_SUCCESS; i++) status = add_device(driver, DRIVES[i]);
  for (int i = 0; i < VOLUMES && status == STATUS_SUCCESS; i++) status = add_device(driver, FIRST_VOLUME + i);
  return status;
}
