/* What a stand-in's C half and stand-in-server.js say to each other. All numbers are little-endian. */
#include <stdint.h>

/* A request to a RAID controller goes out as its address (the packet's head, or the LUN) followed by its buffer. */
enum { WIRE_SCSI, WIRE_ATA, WIRE_DESCRIBE, WIRE_MEGARAID, WIRE_CISS };
enum { WIRE_NONE, WIRE_IN, WIRE_OUT };

/* Followed by `length` bytes if the direction is out. */
struct wire_request {
  char device[200];
  uint8_t kind, direction, command_length, direct;
  uint32_t length, timeout_ms;
  /* The open flags on Linux, AtaFlags on Windows. */
  uint32_t flags;
  /* A CDB, or the previous and the current task file. */
  uint8_t command[16];
};

/* Followed by `length` bytes. */
struct wire_reply {
  /* An errno or an NTSTATUS. */
  uint32_t error;
  /* `host_status` is also a RAID controller's status for the command. */
  uint8_t status, host_status, sense_length;
  /* Report the whole buffer as transferred, whatever `length` is. */
  uint8_t claims_all;
  uint32_t length;
  /* Sense data, or the current task file. */
  uint8_t sense[32];
};
